"""Vertical actions, and combinations as the engineer writes them."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from prumo.project.schema.building import Levels
from prumo.project.schema.fields import Name, Quantity
from prumo.project.validation import Table
from prumo.trace.units import KN_M2, ONE

WIND, OUT_OF_PLUMB = "wind", "out_of_plumb"

Use = Literal[
    "residential", "office", "commercial", "public", "library", "archive", "storage", "workshop", "garage", "roof"
]


class FloorLoad(Table):
    levels: Levels
    value: Annotated[float, Quantity(KN_M2, 0, 60)]


class Action(Table):
    kind: Literal["permanent", "live"]
    use: Use | None = None
    """Chooses ψ0, ψ1 and ψ2. A live action needs it."""
    floor_loads: tuple[FloorLoad, ...] = ()
    """Over the whole floor. Entries that share a level add up."""

    @model_validator(mode="after")
    def _use_goes_with_live(self) -> Self:
        if self.kind == "live" and self.use is None:
            raise ValueError('a live action needs "use", such as "office", to choose its ψ factors.')
        if self.kind == "permanent" and self.use is not None:
            raise ValueError('"use" is only for live actions.')
        return self


def _not_reserved(name: str) -> str:
    if name in (WIND, OUT_OF_PLUMB, "kind"):
        raise ValueError(f'"{name}" has a meaning of its own in combinations. Choose another name.')
    return name


ActionName = Annotated[Name, AfterValidator(_not_reserved)]
Factor = Annotated[float, Quantity(ONE, 0, 3)]


class Combination(Table):
    """Each other key names an action, `wind` or `out_of_plumb`, and gives its factor."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Factor] = Field(init=False)

    kind: Literal["ultimate", "rare", "frequent", "quasi-permanent"] = "ultimate"

    @property
    def factors(self) -> Mapping[str, float]:
        return {action: factor for action, factor in self.__pydantic_extra__.items() if factor}

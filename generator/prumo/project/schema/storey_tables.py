"""Storey results from another program."""

from typing import Annotated, Literal, Self

from pydantic import StrictInt, StrictStr, model_validator

from prumo.project.schema.fields import Quantity
from prumo.project.validation import Table
from prumo.trace.units import KN, M

QUANTITIES = {
    "z": Quantity(M, 0, 1000),
    "vertical_load": Quantity(KN, 0, 1e6),
    "horizontal_force": Quantity(KN, -1e5, 1e5),
    "displacement": Quantity(M, -2.5, 2.5),
    "service_displacement": Quantity(M, -2.5, 2.5),
}


class Row(Table):
    """Design values of one combination, at one level."""

    level: StrictStr | StrictInt = ""
    z: Annotated[float, QUANTITIES["z"]]
    """Above the base."""
    vertical_load: Annotated[float, QUANTITIES["vertical_load"]]
    """On this level alone."""
    horizontal_force: Annotated[float, QUANTITIES["horizontal_force"]]
    displacement: Annotated[float, QUANTITIES["displacement"]]
    """First order, from the base."""
    service_displacement: Annotated[float, QUANTITIES["service_displacement"]] | None = None
    """Under the service wind. Without it, drift is not checked."""


class Rows(Table):
    levels: tuple[Row, ...]


class StoreyTable(Table):
    material: Literal["concrete", "steel"]
    bracing: Literal["frames", "braced", "mixed", "walls"] = "frames"
    file: StrictStr | None = None
    """A CSV or .xlsx file in the project's folder, or a TOML file with `levels`."""
    levels: tuple[Row, ...] = ()
    """In place of `file`."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self.require_one("file", "levels")
        return self

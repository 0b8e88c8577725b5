"""The site's earthquake, and the prism that stands for a building in early design."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, StrictInt, StrictStr, model_validator

from prumo.project.schema.fields import Quantity, naming
from prumo.project.validation import Table
from prumo.trace.units import HZ, KG_M3, M_S, ONE, G, M, S

System = Literal[
    "concrete-frame", "concrete-walls", "steel-frame", "steel-braced", "dual-walls", "dual-braced", "inverted-pendulum"
]
# In g, by zone.
_RANGES = {0: (0.025, 0.025), 1: (0.025, 0.05), 2: (0.05, 0.1), 3: (0.1, 0.15), 4: (0.15, 0.15)}
_Speed = Annotated[float, Quantity(M_S, 40, 4000)]
Zone = Annotated[StrictInt, Field(ge=0, le=4)]
Acceleration = Annotated[float, Quantity(G, 0.02, 0.15)]


def check_acceleration(zone: int, ag: float | None) -> None:
    low, high = _RANGES[zone]
    if ag and not low <= round(ag / G.size, 6) <= high:
        raise ValueError(f'in zone {zone}, "ag" is {f"{low:g} g to " * (low < high)}{high:g} g.')


class Prism(Table):
    """A uniform building, for its wind and its earthquake alone."""

    height: Annotated[float, Quantity(M, 3, 500)]
    size_x: Annotated[float, Quantity(M, 1, 500)]
    size_y: Annotated[float, Quantity(M, 1, 500)]
    density: Annotated[float, Quantity(KG_M3, 20, 2600)]
    """The building's mass over its whole volume."""
    frequency: Annotated[float, Quantity(HZ, 0.03, 30)] | None = None
    frequency_times_height: Annotated[float, Quantity(M_S, 5, 200)] | None = None
    """In place of `frequency`. With neither, each standard's estimate is used."""
    slices: Annotated[StrictInt, Field(ge=2, le=400)] = 50

    @model_validator(mode="after")
    def _one_frequency(self) -> Self:
        if self.frequency and self.frequency_times_height:
            raise ValueError('give "frequency" or "frequency_times_height", not both.')
        return self


class Stratum(Table):
    thickness: Annotated[float, Quantity(M, 0.1, 200)]
    vs: _Speed | None = None
    """The speed of shear waves."""
    spt: Annotated[float, Quantity(ONE, 0.5, 100)] | None = None
    """The blow count."""
    soft_clay: StrictBool = False

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        self.require_one("vs", "spt")
        return self


def _has_a_spectrum(soil: str) -> str:
    if soil == "F":
        raise ValueError(
            "the standard gives no spectrum for class F (collapsible, organic or very plastic soils, or deep soft "
            "clay): it needs a study of the site's own response."
        )
    return soil


class Seismic(Table):
    zone: Zone
    ag: Acceleration | None = None
    """The acceleration on rock, read from the standard's map. Zones 2 to 4 need it, and the keys below."""
    soil: Annotated[Literal["A", "B", "C", "D", "E", "F"], AfterValidator(_has_a_spectrum)] | None = None
    vs: _Speed | None = None
    """In place of `soil`: the mean speed of shear waves in the top 30 m."""
    layers: Annotated[tuple[Stratum, ...], Field(max_length=100)] = ()
    """In place of `soil`: the log, from the surface down."""
    use: Literal["I", "II", "III"] | None = None
    """I is ordinary, II has schools and crowds, and III is essential."""
    system: System | None = None
    system_y: System | None = None
    """Where the system along y is another."""
    detailing: Literal["ordinary", "intermediate", "special"] = "ordinary"
    wall_detailing: Literal["ordinary", "special"] = "ordinary"
    """Of the walls or braces of a dual system."""
    method: Literal["equivalent-forces", "modal-spectrum"] = "equivalent-forces"
    period: Annotated[float, Quantity(S, 0.02, 20)] | None = None
    """By default a building's own, or a prism's if it has a frequency. It is capped."""
    approximate_period: StrictBool = False
    """Uses the standard's estimate even where the period is known."""
    weight: Mapping[Annotated[StrictStr, naming("actions")], Annotated[float, Quantity(ONE, 0, 1)]] = Field(
        default_factory=dict
    )
    """The part of an action that counts. By default permanent ones whole, and a quarter of stores and garages."""
    orthogonal: StrictBool | None = None
    """Adds 30 % of the other direction. By default, in zones 3 and 4."""
    psi: Literal["psi2", "psi0"] = "psi2"
    """The factor of live loads in the exceptional combination."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        check_acceleration(self.zone, self.ag)
        if self.zone > 1:
            if missing := [f'"{key}"' for key in ("ag", "use", "system") if not getattr(self, key)]:
                raise ValueError(f"zone {self.zone} needs {', '.join(missing)}.")
            self.require_one("soil", "vs", "layers")
        if len({layer.vs is None for layer in self.layers}) > 1:
            raise ValueError('give every layer a "vs", or every layer an "spt".')
        if self.period and self.approximate_period:
            raise ValueError('give "period" or "approximate_period", not both.')
        return self

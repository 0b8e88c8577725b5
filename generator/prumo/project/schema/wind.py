"""The site's wind."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictInt, model_validator

from prumo.project.schema.fields import Quantity
from prumo.project.validation import Table
from prumo.trace.units import DEG, M_S, ONE, M


class Relief(Table):
    """The slope or hill on which the building stands. It is taken to speed up wind from every direction."""

    angle: Annotated[float, Quantity(DEG, 0, 89)]
    """Its mean inclination."""
    rise: Annotated[float, Quantity(M, 1, 3000)]
    """From its foot to its crest."""
    distance: Annotated[float, Quantity(M, -20000, 20000)] = 0.0
    """From the crest, on plan: negative on the way up, positive beyond it."""


class Neighbour(Table):
    gap: Annotated[float, Quantity(M, 0, 1000)]
    """Between the facing walls."""
    height: Annotated[float, Quantity(M, 1, 1000)] | None = None
    """By default, at least as tall as the building."""


class Exposure(Table):
    """For S3 by annex B. It never goes below the group's."""

    years: Annotated[float, Quantity(ONE, 1, 1000)]
    probability: Annotated[float, Quantity(ONE, 0.001, 0.999)] = 0.63
    """That the speed is exceeded in those years."""


class Wind(Table):
    v0: Annotated[float, Quantity(M_S, 25, 65)]
    """The basic speed, read from the standard's map."""
    terrain: Literal["I", "II", "III", "IV", "V"]
    group: Annotated[StrictInt, Field(ge=1, le=5)]
    """For S3. A home is group 2 in 1988 and group 3 in 2023."""
    turbulence: Literal["low", "high"] = "low"
    size_class: Literal["A", "B", "C"] | None = None
    """By default it follows from each face, and a face over 80 m takes annex A."""
    topography: Literal["flat", "valley", "slope", "hill"] = "flat"
    relief: Relief | None = None
    """Needed for a slope or a hill."""
    neighbour: Neighbour | None = None
    """A tall building nearby. It raises the forces and doubles the eccentricity."""
    exposure: Exposure | None = None
    torsion: StrictBool = True
    """Also applies the force off centre, to each side."""
    lowest_half_storey: Literal["level-1", "ground"] = "level-1"
    """Where the wind on the lowest half storey goes."""

    @model_validator(mode="after")
    def _relief_goes_with_topography(self) -> Self:
        if (self.topography in ("slope", "hill")) != (self.relief is not None):
            raise ValueError(
                'topography = "slope" or "hill" goes with relief = { angle = 10, rise = 40, distance = 0 }: '
                "give both or neither."
            )
        return self

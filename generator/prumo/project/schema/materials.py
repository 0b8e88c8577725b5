"""Materials and cross-sections."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictStr, model_validator

from prumo.project.profiles import catalogue_name
from prumo.project.schema.fields import Quantity, naming
from prumo.project.validation import Table
from prumo.trace.units import CM, CM2, CM4, KN_M3, MM, MPA

Side = Annotated[float, Quantity(CM, 8, 1500)]


class Concrete(Table):
    type: Literal["concrete"]
    fck: Annotated[float, Quantity(MPA, 20, 90)]
    aggregate: Literal["basalt", "diabase", "granite", "gneiss", "limestone", "sandstone"] = "granite"
    exposure: Literal["I", "II", "III", "IV"] | None = None
    """The exposure class. Without it, durability is not checked."""
    cover: Annotated[float, Quantity(MM, 10, 150)] | None = None
    """The nominal cover of beams and columns, checked against the exposure class."""
    unit_weight: Annotated[float, Quantity(KN_M3, 15, 40)] = 25.0


class Steel(Table):
    type: Literal["steel"]
    grade: Literal["A36", "MR250", "A572-50"] | None = None
    fy: Annotated[float, Quantity(MPA, 150, 1500)] | None = None
    """In place of a grade, with fu."""
    fu: Annotated[float, Quantity(MPA, 250, 2000)] | None = None
    modulus: Annotated[float, Quantity(MPA, 1000, 250_000)] = 200e6
    shear_modulus: Annotated[float, Quantity(MPA, 400, 100_000)] = 77e6
    unit_weight: Annotated[float, Quantity(KN_M3, 70, 90)] = 78.5

    @model_validator(mode="after")
    def _grade_or_strengths(self) -> Self:
        if [self.fy is not None, self.fu is not None] != [self.grade is None] * 2:
            raise ValueError('give either "grade", or both "fy" and "fu".')
        return self


Material = Annotated[Concrete | Steel, Field(discriminator="type")]
Inertia = Annotated[float, Quantity(CM4, 1e-4, 1e14)]


class Section(Table):
    """A rectangle, a rolled profile, or the properties themselves. A beam's depth is vertical."""

    material: Annotated[StrictStr, naming("materials")]
    b: Side | None = None
    h: Side | None = None
    profile: Annotated[StrictStr, AfterValidator(catalogue_name)] | None = None
    """A W or HP section, as in "W 460x60"."""
    area: Annotated[float, Quantity(CM2, 0.05, 1e10)] | None = None
    inertia: Inertia | None = None
    """For bending across the depth. A bar that is only ever a truss member or a tie needs none."""
    minor_inertia: Inertia | None = None
    """Needed in space."""
    torsion_constant: Inertia | None = None
    """Needed in space."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        given = {key for key, value in self if value is not None} - {"material"}
        is_by_properties = "area" in given and not given & {"b", "h", "profile"}
        if not is_by_properties and given not in ({"b", "h"}, {"profile"}):
            raise ValueError('give "b" and "h", or "profile", or "area" with its inertias.')
        return self

"""Materials and cross-sections."""

from typing import Annotated, Literal

from pydantic import StrictStr

from prumo.project.schema.fields import Quantity, naming
from prumo.project.validation import Table
from prumo.trace.units import CM, KN_M3, MM, MPA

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


class Section(Table):
    """A rectangle. A beam's h is vertical; a column's lies as its `h_along` says."""

    material: Annotated[StrictStr, naming("materials")]
    b: Side
    h: Side

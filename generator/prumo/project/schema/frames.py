"""Plane and space frames given node by node."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, StrictStr, model_validator

from prumo.errors import suggest
from prumo.project.schema.fields import ONE_OR_MORE, Coordinate, Name, Quantity, naming
from prumo.project.schema.members import Hinges, SectionName, Springs
from prumo.project.schema.steel import Detailing
from prumo.project.validation import Table
from prumo.trace.units import KN, KN_M, KNM, RAD, M

_FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
_HELD = {"fixed": _FREEDOMS, "pinned": _FREEDOMS[:3], "roller": ("uz",)}


def _held(given: object) -> tuple[str, ...]:
    names = [str(each).lower() for each in (given if isinstance(given, list) else [given])]
    for name in names:
        if name not in (choices := [*_HELD, *_FREEDOMS]):
            raise ValueError(f'"{name}" is not a support or a direction. {suggest(name, choices)}')
    return tuple(freedom for name in names for freedom in _HELD.get(name, (name,)))


Held = Annotated[tuple[str, ...], PlainValidator(_held, json_schema_input_type=str | list[str])]
Reference = Annotated[
    StrictStr, BeforeValidator(lambda name: str(name) if type(name) is int else name, json_schema_input_type=str | int)
]
Force = Annotated[float, Quantity(KN, -1e7, 1e7)]
Couple = Annotated[float, Quantity(KNM, -1e8, 1e8)]
Distance = Annotated[float, Quantity(M, 0, 1000)]
Intensity = Annotated[
    tuple[Annotated[float, Quantity(KN_M, -1e5, 1e5)], ...],
    Field(min_length=1, max_length=2),
    BeforeValidator(
        lambda given: given if isinstance(given, list) else [given],
        json_schema_input_type=float | str | list[float | str],
    ),
]
Shift = Annotated[float, Quantity(M, -0.5, 0.5)]
Turn = Annotated[float, Quantity(RAD, -0.1, 0.1)]


class Member(Detailing):
    """Its steel detailing replaces its section's, key by key."""

    nodes: tuple[Reference, Reference]
    section: SectionName
    type: Literal["frame", "truss", "tie"] = "frame"
    """A truss member is pinned at both ends. A tie also takes no compression."""
    hinges: Hinges = ()
    h_along: Annotated[tuple[Coordinate, ...], Field(min_length=3, max_length=3)] | None = None
    """In space, a vector along the section's depth. By default up, or x for a column."""


class NodeLoad(Table):
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Couple = 0.0
    my: Couple = 0.0
    mz: Couple = 0.0


class MemberLoad(Table):
    """In global axes: q along the member, or f at one point of it."""

    member: Annotated[tuple[StrictStr, ...], ONE_OR_MORE, Field(min_length=1)]
    qx: Intensity = (0.0,)
    """One value, or those at the start and the end of the load."""
    qy: Intensity = (0.0,)
    qz: Intensity = (0.0,)
    start: Distance = Field(0.0, alias="from")
    """From the member's first node."""
    end: Distance | None = Field(None, alias="to")
    projected: bool = Field(False, strict=True)
    """Each q is per length of the member's shadow across it, as for a load on plan."""
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    at: Distance | None = None

    @model_validator(mode="after")
    def _spread_or_at_a_point(self) -> Self:
        given = self.model_fields_set - {"member"}
        is_spread = given & {"qx", "qy", "qz"} and not given & {"fx", "fy", "fz", "at"}
        if not is_spread and not {"at"} < given <= {"fx", "fy", "fz", "at"}:
            raise ValueError('give qx, qy or qz, optionally with "from" and "to"; or fx, fy or fz with "at".')
        return self


class Settlement(Table):
    ux: Shift = 0.0
    uy: Shift = 0.0
    uz: Shift = 0.0
    rx: Turn = 0.0
    ry: Turn = 0.0
    rz: Turn = 0.0


class FrameLoads(Table):
    nodes: Mapping[str, NodeLoad] = Field(default_factory=dict)
    members: tuple[MemberLoad, ...] = ()
    settlements: Mapping[str, Settlement] = Field(default_factory=dict)
    """Of supported directions."""
    self_weight: bool = Field(False, strict=True)


class Level(Table):
    z: Coordinate
    hold: Reference
    """The node at which the no-sway structure is held, and the sway is measured."""


class ExplicitFrame(Table):
    nodes: Annotated[
        Mapping[Name, Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=3)]],
        Field(min_length=2, max_length=20_000),
    ]
    """[x, z] in a plane frame, [x, y, z] in a space frame."""
    members: Annotated[Mapping[Name, Member], Field(min_length=1, max_length=60_000)]
    supports: Mapping[str, Held] = Field(default_factory=dict)
    """By node: "fixed", "pinned", "roller", or a list of the directions held, as in ["ux", "ry"]."""
    springs: Mapping[str, Springs] = Field(default_factory=dict)
    levels: tuple[Level, ...] = ()
    """From the bottom up. The methods gamma-z, fictitious-loads and b1-b2 need them."""
    bracing: Literal["frames", "braced"] = "frames"
    """What resists the horizontal loads. It chooses Rs."""
    loads: Mapping[Annotated[StrictStr, naming("actions")], FrameLoads] = Field(default_factory=dict)
    """By action."""

"""A building described by its axes and storeys."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainValidator,
    StrictBool,
    StrictInt,
    StrictStr,
    ValidationInfo,
    model_validator,
)

from prumo.project.grid import Grid, read_levels
from prumo.project.schema.fields import ONE_OR_MORE, Coordinate, Point, Quantity, naming
from prumo.project.validation import Table, written
from prumo.trace.units import M

MOST_STOREYS = 500
MOST_AXES = 60


def _levels_from(lowest: int) -> PlainValidator:
    def read(given: object, info: ValidationInfo) -> tuple[int, ...]:
        try:
            top = sum(int(entry.get("count", 1)) for entry in written(info, "building", "storeys"))
        except (AttributeError, TypeError, ValueError, OverflowError):
            top = 0
        return read_levels(given, lowest, top if 0 < top <= MOST_STOREYS else MOST_STOREYS)

    return PlainValidator(read, json_schema_input_type=str | int | list[str | int])


def _on_grid(resolve: Callable[[Grid, str], Any]) -> AfterValidator:
    def check(place: str, info: ValidationInfo) -> str:
        axes = [written(info, "building", key) for key in ("axes_x", "axes_y")]
        if all(isinstance(each, list) and 0 < len(each) <= MOST_AXES for each in axes):
            resolve(Grid(*map(len, axes)), place)
        return place

    return AfterValidator(check)


def _spaced(axes: tuple[float, ...]) -> tuple[float, ...]:
    if any(second - first < 0.1 for first, second in pairwise(axes)):
        raise ValueError(
            "axes are coordinates, not spans: each is at least 0.1 m past the one before. "
            "In a list, write 2.5 with a point: 2,5 is two numbers."
        )
    return axes


def _simple_polygon(corners: tuple[Point, ...]) -> tuple[Point, ...]:
    from shapely import Polygon

    polygon = Polygon(corners)
    if not polygon.is_valid or polygon.area < 0.01:
        raise ValueError("the corners must go round the floor in order, and its sides must not cross.")
    return corners


Levels = Annotated[tuple[int, ...], _levels_from(0)]
StoreyNumbers = Annotated[tuple[int, ...], _levels_from(1)]
Axes = Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=MOST_AXES), AfterValidator(_spaced)]
Outline = Annotated[tuple[Point, ...], Field(min_length=3, max_length=200), AfterValidator(_simple_polygon)]
SectionName = Annotated[StrictStr, naming("sections")]


class Storeys(Table):
    count: Annotated[StrictInt, Field(ge=1, le=MOST_STOREYS)] = 1
    height: Annotated[float, Quantity(M, 1, 20)]


def _few_enough(storeys: tuple[Storeys, ...]) -> tuple[Storeys, ...]:
    if sum(entry.count for entry in storeys) > MOST_STOREYS:
        raise ValueError(f"a building has at most {MOST_STOREYS} storeys.")
    return storeys


class Foundation(Table):
    support: Literal["fixed", "pinned"] = "fixed"
    depth: Annotated[float, Quantity(M, 0, 10)] = 0.0
    """How far the columns go below level 0."""
    ground_beams: StrictBool = False
    """Level 0 has beams too."""

    @model_validator(mode="after")
    def _no_sliver(self) -> Self:
        if 0 < self.depth < 0.05:
            raise ValueError("a depth under 5 cm is implausible. Write 0 for none.")
        return self


class Placement(Table):
    section: SectionName | None = None
    remove: StrictBool = False
    """Takes away what earlier entries put there."""

    @model_validator(mode="after")
    def _one_or_the_other(self) -> Self:
        if self.remove == (self.section is not None):
            raise ValueError('give either "section" or "remove = true".')
        return self


class Columns(Placement):
    at: Annotated[tuple[Annotated[StrictStr, _on_grid(Grid.points)], ...], ONE_OR_MORE]
    """"all", an axis such as "B", a crossing such as "B2", or a list of them."""
    h_along: Literal["x", "y"] | None = None
    """The direction of the section's h. By default y, with a warning unless the section is square."""
    storeys: StoreyNumbers | None = None
    """By default, all."""


class Beams(Placement):
    on: Annotated[tuple[Annotated[StrictStr, _on_grid(Grid.lines)], ...], ONE_OR_MORE]
    """"all", "x", "y", an axis such as "B", a stretch such as "B2-B4", or a list of them."""
    levels: Levels | None = None
    """By default, all."""


class Building(Table):
    axes_x: Axes
    """The x of the axes named 1, 2, 3..."""
    axes_y: Axes
    """The y of the axes named A, B, C..."""
    outline: Outline | None = None
    """The corners of the floor. By default, the rectangle of the outer axes."""
    storeys: Annotated[tuple[Storeys, ...], Field(min_length=1), AfterValidator(_few_enough)]
    """From the ground up."""
    foundation: Foundation = Field(default_factory=Foundation)
    self_weight: StrictBool = True
    """Adds the weight of the columns and beams to the first permanent action."""
    columns: Annotated[tuple[Columns, ...], Field(min_length=1)]
    """A later entry replaces an earlier one."""
    beams: tuple[Beams, ...] = ()
    """A later entry replaces an earlier one."""

    @property
    def grid(self) -> Grid:
        return Grid(len(self.axes_x), len(self.axes_y))

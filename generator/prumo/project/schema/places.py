"""Ways to say where something is in a building."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator, StrictInt, StrictStr, ValidationInfo

from prumo.project.grid import Grid, read_levels
from prumo.project.schema.fields import COORDINATE, ONE_OR_MORE, Point
from prumo.project.validation import written

MOST_STOREYS = 500
MOST_AXES = 60


def _levels_from(lowest: int) -> PlainValidator:
    def read(given: object, info: ValidationInfo) -> tuple[int, ...]:
        if isinstance(low_rise := written(info, "low_rise"), dict):
            floors = low_rise.get("floors")
            if not floors:
                raise ValueError("this building has no floors. Loads on its roof go in roof_loads.")
            return read_levels(given, lowest, len(floors) if isinstance(floors, list) else MOST_STOREYS)
        try:
            top = sum(int(entry.get("count", 1)) for entry in written(info, "building", "storeys"))
        except (AttributeError, TypeError, ValueError, OverflowError):
            top = 0
        return read_levels(given, lowest, top if 0 < top <= MOST_STOREYS else MOST_STOREYS)

    return PlainValidator(read, json_schema_input_type=str | int | list[str | int])


def _bays(bays: tuple[int, ...], info: ValidationInfo) -> tuple[int, ...]:
    count = written(info, "low_rise", "bays", "count")
    if type(count) is int and not all(1 <= bay <= count for bay in bays):
        raise ValueError(f"the bays are numbered from 1 to {count}. Bay 1 lies between frames 1 and 2.")
    return tuple(sorted(set(bays)))


def _on_grid(resolve: Callable[[Grid, str], Any]) -> AfterValidator:
    def check(place: str, info: ValidationInfo) -> str:
        place = place.lower() if place.lower() in ("all", "perimeter") else place
        axes = [written(info, "building", key) for key in ("axes_x", "axes_y")]
        if all(isinstance(each, list) and 0 < len(each) <= MOST_AXES for each in axes):
            resolve(Grid(*map(len, axes)), place)
        return place

    return AfterValidator(check)


def _simple_polygon(corners: tuple[Point, ...]) -> tuple[Point, ...]:
    from shapely import Polygon

    polygon = Polygon(corners)
    if not polygon.is_valid or polygon.area < 0.01:
        raise ValueError("the corners must go round the floor in order, and its sides must not cross.")
    return corners


def _place(given: object) -> str | Point:
    if isinstance(given, str):
        return given
    if not isinstance(given, list) or len(given) != 2:
        raise ValueError('should be a crossing such as "B2", the name of a column, or [x, y].')
    return COORDINATE.read(given[0]), COORDINATE.read(given[1])


def _region(given: object) -> str | tuple[Point, ...]:
    if isinstance(given, str):
        return given
    corners = [_place(corner) for corner in given] if isinstance(given, list) else []
    points = tuple(corner for corner in corners if isinstance(corner, tuple))
    if not 3 <= len(points) == len(corners) <= 200:
        raise ValueError('should be two opposite crossings, as in "A1-B3", or a list of three or more [x, y].')
    return _simple_polygon(points)


def _lines_or_perimeter(grid: Grid, place: str) -> object:
    return place == "perimeter" or grid.lines(place)


Levels = Annotated[tuple[int, ...], _levels_from(0)]
StoreyNumbers = Annotated[tuple[int, ...], _levels_from(1)]
Bays = Annotated[tuple[StrictInt, ...], Field(min_length=1), AfterValidator(_bays)]
Outline = Annotated[tuple[Point, ...], Field(min_length=3, max_length=200), AfterValidator(_simple_polygon)]
Crossings = Annotated[tuple[Annotated[StrictStr, _on_grid(Grid.points)], ...], ONE_OR_MORE]
Lines = Annotated[tuple[Annotated[StrictStr, _on_grid(Grid.lines)], ...], ONE_OR_MORE]
LinesOrPerimeter = Annotated[tuple[Annotated[StrictStr, _on_grid(_lines_or_perimeter)], ...], ONE_OR_MORE]
Place = Annotated[str | Point, PlainValidator(_place, json_schema_input_type=str | list[float | str])]
Region = Annotated[str | tuple[Point, ...], PlainValidator(_region, json_schema_input_type=str | list[list[float]])]

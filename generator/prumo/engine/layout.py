"""Where each column and beam of a building is."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import TypeVar

from prumo.engine.job import Job
from prumo.project.grid import Crossing
from prumo.project.schema.building import Building
from prumo.trace.text import Text

Point = tuple[float, float]
T = TypeVar("T")


@dataclass(frozen=True)
class Column:
    """One storey of a column; storey 0 is the stub below ground. `angle` is that of its h from x."""

    name: str
    storey: int
    at: Point
    section: str
    angle: float


@dataclass(frozen=True)
class Beam:
    """One span. `name` is that of its axis."""

    name: str
    level: int
    start: Point
    end: Point
    section: str

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True)
class Group:
    """A line of the schedule of columns or of beams."""

    names: list[str]
    section: str
    levels: list[int]
    angle: float = 0.0

    @property
    def h_along(self) -> str:
        return {0.0: "X", 90.0: "Y"}[math.degrees(self.angle)]


@dataclass(frozen=True)
class Layout:
    """`elevations[k]` is the z of level k. The axes map each name to its coordinate."""

    axes_x: dict[str, float]
    axes_y: dict[str, float]
    elevations: tuple[float, ...]
    depth: float
    support: str
    outline: tuple[Point, ...]
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]

    @property
    def storeys(self) -> range:
        return range(1, len(self.elevations))

    @property
    def bounds(self) -> tuple[Point, Point]:
        """The outline's least and greatest x, then the same for y."""
        xs, ys = zip(*self.outline, strict=True)
        return (min(xs), max(xs)), (min(ys), max(ys))

    @property
    def plans(self) -> list[list[int]]:
        """The levels from 1 up, grouped by having the same beams over the same columns."""
        parts: dict[int, set[Column | Beam]] = {level: set() for level in self.storeys}
        for column in self.columns:
            parts.get(column.storey, set()).add(replace(column, storey=0))
        for beam in self.beams:
            parts.get(beam.level, set()).add(replace(beam, level=0))
        return _grouped((frozenset(bars), level) for level, bars in parts.items())

    @property
    def column_groups(self) -> list[Group]:
        """Columns that have the same section, turned the same way, over the same storeys."""
        stacks = _grouped(((column.name, column.section, column.angle), column) for column in self.columns)
        return [
            Group(
                [stack[0].name for stack in alike], alike[0][0].section, [c.storey for c in alike[0]], alike[0][0].angle
            )
            for alike in _grouped(((s[0].section, s[0].angle, *(c.storey for c in s)), s) for s in stacks)
        ]

    @property
    def beam_groups(self) -> list[Group]:
        """Axes whose beams have the same section on the same levels."""
        runs = _grouped(((beam.name, beam.section), beam) for beam in self.beams)
        levels = [sorted({beam.level for beam in run}) for run in runs]
        alike = _grouped(((run[0].section, *on), (run[0], on)) for run, on in zip(runs, levels, strict=True))
        return [Group([beam.name for beam, _ in each], each[0][0].section, each[0][1]) for each in alike]

    def span(self, storey: int) -> tuple[float, float]:
        """The z of a storey's bottom and top."""
        return (self.elevations[storey - 1] if storey else -self.depth), self.elevations[storey]


def _grouped(pairs: Iterable[tuple[Hashable, T]]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = {}
    for key, item in pairs:
        groups.setdefault(key, []).append(item)
    return list(groups.values())


def lay_out(job: Job) -> Layout:
    building = job.inputs.building
    heights = [entry.height for entry in building.storeys for _ in range(entry.count)]
    (west, *_, east), (south, *_, north) = building.axes_x, building.axes_y
    columns = _columns(job, len(heights))
    layout = Layout(
        dict(zip(building.grid.names_x, building.axes_x, strict=True)),
        dict(zip(building.grid.names_y, building.axes_y, strict=True)),
        tuple(round(z, 9) for z in accumulate(heights, initial=0.0)),
        building.foundation.depth,
        building.foundation.support,
        building.outline or ((west, south), (east, south), (east, north), (west, north)),
        tuple(column for _, column in sorted(columns.items()) if column.storey or building.foundation.depth),
        tuple(_beams(building, columns, len(heights))),
    )
    _check_outline(job, layout)
    return layout


def _point(building: Building, crossing: Crossing) -> Point:
    return building.axes_x[crossing[0]], building.axes_y[crossing[1]]


def _columns(job: Job, top: int) -> dict[tuple[int, Crossing], Column]:
    building = job.inputs.building
    grid = building.grid
    columns: dict[tuple[int, Crossing], Column] = {}
    for entry in building.columns:
        storeys = entry.storeys or range(1, top + 1)
        angle = 0.0 if entry.h_along == "x" else math.pi / 2
        for crossing in (crossing for place in entry.at for crossing in grid.points(place)):
            for storey in (0, *storeys) if 1 in storeys else storeys:
                if entry.section:
                    name, at = grid.name(crossing), _point(building, crossing)
                    columns[storey, crossing] = Column(name, storey, at, entry.section, angle)
                else:
                    columns.pop((storey, crossing), None)
        section = job.inputs.sections.get(entry.section or "")
        if section and not entry.h_along and section.b != section.h:
            message = Text("Columns of section {section} have no h_along: h was taken along y.", section=entry.section)
            job.ledger.warn(message)
    if bare := sorted(set(range(1, top + 1)) - {storey for storey, _ in columns}):
        raise job.refusal(("building", "columns"), f"storey {bare[0]} has no column.")
    return columns


def _beams(building: Building, columns: dict[tuple[int, Crossing], Column], top: int) -> Iterator[Beam]:
    sections: dict[tuple[int, Crossing, Crossing], str | None] = {}
    for entry in building.beams:
        levels = entry.levels or range(0 if building.foundation.ground_beams else 1, top + 1)
        for place in entry.on:
            for line in building.grid.lines(place):
                for level in levels:
                    # Along a whole axis, beams run from its first column to its last.
                    held = [index for index, crossing in enumerate(line) if (level, crossing) in columns]
                    is_whole = "-" in place or entry.remove
                    stretch = line if is_whole else line[held[0] : held[-1] + 1] if held else []
                    sections |= {(level, *ends): entry.section for ends in pairwise(stretch)}
    for (level, start, end), section in sorted(sections.items()):
        if section:
            axis = building.grid.names_x[start[0]] if start[0] == end[0] else building.grid.names_y[start[1]]
            yield Beam(axis, level, _point(building, start), _point(building, end), section)


def _check_outline(job: Job, layout: Layout) -> None:
    """An outline that misses the columns is a slip, and would take wind and load off the building."""
    (west, east), (south, north) = layout.bounds
    for column in layout.columns:
        x, y = column.at
        if not (west - 1 <= x <= east + 1 and south - 1 <= y <= north + 1):
            message = f"column {column.name}, at ({x:g}, {y:g}), is more than 1 m outside the outline."
            raise job.refusal(("building", "outline"), message)

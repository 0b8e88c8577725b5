"""Wind against earthquake, over a family of prisms."""

import math
from collections.abc import Iterator, Mapping, Sized
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictStr, model_validator

from prumo.errors import suggest
from prumo.project.schema.fields import Name, Quantity
from prumo.project.schema.seismic import Acceleration, System, Zone, check_acceleration
from prumo.project.schema.wind import BasicSpeed, Structure, Terrain
from prumo.project.validation import Table
from prumo.trace.units import M_S, ONE, G, M

MOST_CASES = 50_000
Soil = Literal["A", "B", "C", "D", "E"]
_SOME = Field(min_length=1, max_length=30)


class Stiffness(Table):
    title: StrictStr = ""
    frequency_times_height: Annotated[float, Quantity(M_S, 5, 200)]
    structure: Structure
    """As in [wind]."""
    system: System
    """As in [seismic]."""


class Region(Table):
    title: StrictStr = ""
    v0: BasicSpeed
    zone: Zone
    ag: Acceleration | None = None

    @property
    def gravities(self) -> float | None:
        return self.ag and round(self.ag / G.size, 9)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        check_acceleration(self.zone, self.ag)
        if self.zone > 1 and not self.ag:
            raise ValueError(f'zone {self.zone} needs "ag".')
        return self


class XiReading(Table):
    stiffness: Name
    v0: BasicSpeed
    terrain: Terrain
    values: tuple[Annotated[float, Quantity(ONE, 0.3, 4)], ...]
    """One for each height."""


class Readings(Table):
    """Read from the standard's charts, and used in place of Prumo's own estimates."""

    source: Annotated[StrictStr, Field(min_length=1)]
    ca: tuple[tuple[Annotated[float, Quantity(ONE, 0.5, 2.2)], ...], ...] = ()
    """A row for each `height_over_width`, with a value for each `width_over_depth`."""
    xi: tuple[XiReading, ...] = ()


class Place(Table):
    name: Annotated[StrictStr, Field(min_length=1, max_length=40)]
    latitude: Annotated[float, Quantity(ONE, -35, 6)]
    longitude: Annotated[float, Quantity(ONE, -75, -28)]
    region: Name
    terrain: Terrain | None = None
    """By default the map's, and so is `soil`."""
    soil: Soil | None = None


class SurveyMap(Table):
    terrain: Terrain
    soil: Soil
    sites: Annotated[tuple[Place, ...], Field(max_length=200)] = ()
    geojson: StrictStr = ""
    """A file in assets/, whose polygons each have a property "region"."""
    illustrative: StrictBool = False
    """The map then says that its places stand for no real ones."""


class Survey(Table):
    """The wind meets the width. What is not given here is as in [prism], [wind] and [seismic]."""

    heights: Annotated[tuple[Annotated[float, Quantity(M, 3, 200)], ...], _SOME]
    height_over_width: Annotated[tuple[Annotated[float, Quantity(ONE, 0.2, 20)], ...], _SOME]
    width_over_depth: Annotated[tuple[Annotated[float, Quantity(ONE, 0.1, 10)], ...], _SOME]
    terrains: Annotated[tuple[Terrain, ...], _SOME]
    soils: Annotated[tuple[Soil, ...], _SOME]
    stiffnesses: Annotated[Mapping[Name, Stiffness], Field(min_length=1, max_length=6)]
    regions: Annotated[Mapping[Name, Region], _SOME]
    readings: Readings | None = None
    map: SurveyMap | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if fault := next(self._faults(), None):
            raise ValueError(fault)
        return self

    def _faults(self) -> Iterator[str]:
        lists = ("heights", "height_over_width", "width_over_depth", "terrains", "soils", "stiffnesses", "regions")
        axes: list[Sized] = [getattr(self, key) for key in lists]
        yield from (
            f'"{key}" has an item twice.' for key in lists if len(set(getattr(self, key))) < len(getattr(self, key))
        )
        if (count := math.prod(map(len, axes))) > MOST_CASES:
            yield f"{count} cases are over the limit of {MOST_CASES}. Split the survey among projects."
        if self.readings:
            yield from self._faults_of_readings(self.readings)
        places: list[SurveyMap | Place] = [self.map, *self.map.sites] if self.map else []
        for place in places:
            if isinstance(place, Place) and place.region not in self.regions:
                yield f'there is no region "{place.region}". {suggest(place.region, self.regions)}'
            if place.terrain not in (None, *self.terrains) or place.soil not in (None, *self.soils):
                yield 'the map and its sites take a terrain from "terrains" and a soil from "soils".'

    def _faults_of_readings(self, readings: Readings) -> Iterator[str]:
        rows, columns = len(self.height_over_width), len(self.width_over_depth)
        if readings.ca and [len(row) for row in readings.ca] != [columns] * rows:
            yield f'"readings.ca" takes {rows} rows of {columns} values.'
        keys = [(each.stiffness, each.v0, each.terrain) for each in readings.xi]
        speeds = [region.v0 for region in self.regions.values()]
        for number, each in enumerate(readings.xi, 1):
            if each.stiffness not in self.stiffnesses or each.v0 not in speeds or each.terrain not in self.terrains:
                yield f"reading {number} of ξ is for a stiffness, a speed or a terrain that the survey lacks."
            if len(each.values) != len(self.heights):
                yield f"reading {number} of ξ takes {len(self.heights)} values, one for each height."
            if keys[number - 1] in keys[: number - 1]:
                yield f"reading {number} of ξ repeats an earlier one."

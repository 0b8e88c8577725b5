"""The areas that a survey's map colours, from a GeoJSON file."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from prumo.errors import InputError, Problem, suggest
from prumo.project.files import files_in, read_text
from prumo.project.schema.survey import Survey
from prumo.project.source import Source

Ring = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Area:
    """The first of its `rings` is its outline, and the others are holes."""

    region: str
    rings: tuple[Ring, ...]


def load_areas(folder: Path, survey: Survey | None, source: Source) -> tuple[Area, ...]:
    if not (survey and survey.map and survey.map.geojson):
        return ()
    path, areas = folder / survey.map.geojson, list[Area]()
    if path not in files_in(folder / "assets"):
        message = f'there is no "{survey.map.geojson}". The file goes in the project\'s assets folder.'
        raise InputError(source.problem(("survey", "map", "geojson"), message))
    try:
        for number, feature in enumerate(json.loads(read_text(path))["features"], 1):
            region = str((feature.get("properties") or {}).get("region", ""))
            if region not in survey.regions:
                message = f'the property "region" of feature {number} names none. {suggest(region, survey.regions)}'
                raise InputError(Problem(message.strip(), str(path)))
            kind, coordinates = feature["geometry"]["type"], feature["geometry"]["coordinates"]
            for first, *holes in {"Polygon": [coordinates], "MultiPolygon": coordinates}[kind]:
                areas.append(Area(region, tuple(map(_ring, (first, *holes)))))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
        message = "should be a GeoJSON FeatureCollection of polygons in Brazil, in degrees of longitude and latitude."
        raise InputError(Problem(message, str(path), 1)) from None
    return tuple(areas)


def _ring(points: Any) -> Ring:
    ring = tuple((float(point[0]), float(point[1])) for point in points)
    if len(ring) < 4 or not all(-80 <= x <= -25 and -40 <= y <= 12 for x, y in ring):
        raise ValueError
    return ring

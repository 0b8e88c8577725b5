"""Runs a building's topics, each on the results of those before it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from prumo.engine.building.design_loads import Loads, design_loads
from prumo.engine.building.drift import drift
from prumo.engine.building.geometry import measure
from prumo.engine.building.gravity import gravity
from prumo.engine.building.layout import Layout
from prumo.engine.building.out_of_plumb import out_of_plumb
from prumo.engine.building.places import Places
from prumo.engine.building.placing import lay_out
from prumo.engine.building.stability import Stability, stability
from prumo.engine.combinations import Combination, combinations
from prumo.engine.job import DIRECTIONS, Direction, Job
from prumo.engine.materials import Material
from prumo.engine.plane_frames.bracing import bracing_frames
from prumo.engine.plane_frames.model import PlaneFrames
from prumo.engine.sections import Section
from prumo.engine.space_frame.run import SpaceFrameResults, run_space_frame
from prumo.engine.wind.static import static_wind
from prumo.standards.nbr6123 import profile
from prumo.trace.text import Text


@dataclass(frozen=True)
class BuildingResults:
    """`frames` are those of the hand method; `space` is there for a space frame."""

    layout: Layout
    loaded_levels: tuple[int, ...]
    combinations: tuple[Combination, ...]
    stability: Mapping[Direction, Stability]
    drift_combination: str | None
    frames: Mapping[Direction, tuple[str, ...]] = field(default_factory=dict)
    space: SpaceFrameResults | None = None


def run_building(job: Job, materials: dict[str, Material], sections: dict[str, Section]) -> BuildingResults:
    places = Places(job)
    layout = lay_out(job, places, materials, sections)
    frames = bracing_frames(job, layout) if job.is_hand_method else []
    geometry = measure(job, layout)
    vertical = gravity(job, geometry, places, sections)
    wind = static_wind(job, geometry)
    plumb = out_of_plumb(job, geometry, vertical, wind) if job.standard == "concrete" else {}
    combined = combinations(job, {direction: each.regime for direction, each in plumb.items()})
    design = {c.name: design_loads(job, c, vertical) for c in combined if c.kind == "ultimate"}
    loads, levels = Loads(vertical, wind, plumb, combined, design), tuple(vertical.totals)

    if not job.is_hand_method:
        loads, stable, drift_combination, space = run_space_frame(job, geometry, places, sections, loads)
        return BuildingResults(layout, levels, tuple(loads.combinations), stable, drift_combination, space=space)
    model = PlaneFrames(job, geometry, sections, frames, wind)
    if wind and profile.period_of_concrete_frame(geometry.height.number) > profile.LONGEST_STATIC_PERIOD:
        message = Text(
            "By the standard's estimate a building this tall has a period over 1 s: its dynamic "
            "response to wind is required, and was not calculated."
        )
        job.ledger.warn(message, profile.DYNAMIC)
    names = {d: tuple(frame.name for frame in frames if frame.direction == d) for d in DIRECTIONS}
    stable = stability(job, geometry, loads, model)
    return BuildingResults(layout, levels, combined, stable, drift(job, geometry, wind, combined, model), names)

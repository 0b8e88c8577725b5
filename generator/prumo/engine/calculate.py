"""Runs a project's topics, each on the results of those before it."""

from prumo.engine.combinations import combinations
from prumo.engine.drift import drift
from prumo.engine.geometry import measure
from prumo.engine.gravity import gravity
from prumo.engine.job import DIRECTIONS, Job
from prumo.engine.layout import lay_out
from prumo.engine.materials import materials
from prumo.engine.out_of_plumb import out_of_plumb
from prumo.engine.plane_frames.bracing import bracing_frames
from prumo.engine.plane_frames.model import PlaneFrames
from prumo.engine.references import compare
from prumo.engine.results import Results
from prumo.engine.sections import sections
from prumo.engine.stability import Loads, stability
from prumo.engine.wind.static import static_wind
from prumo.errors import InputError, Problem, suggest
from prumo.project.load import Project
from prumo.trace.ledger import Ledger


def calculate(project: Project) -> Results:
    """Raises `InputError` if the input turns out to be unusable."""
    job = Job(project, Ledger.open(project.inputs.codes.editions, project.overrides.by_id))
    try:
        results = _run(job)
    except ArithmeticError as error:
        imposed = [id for id, value in job.ledger.close().values.items() if value.override]
        advice = f" Check the overrides of {', '.join(imposed)}." if imposed else ""
        file = project.overrides.source.file if imposed else project.source.file
        failure = Problem(f"nothing could be calculated: {error}.{advice}", file)
        raise InputError(*_refused_overrides(job, finished=False), failure) from None
    if problems := [*_refused_overrides(job, finished=True), *_dead_citations(results)]:
        raise InputError(*problems)
    return results


def _run(job: Job) -> Results:
    layout = lay_out(job)
    geometry = measure(job, layout)
    cross_sections = sections(job, materials(job))
    frames = bracing_frames(job, layout)

    vertical = gravity(job, geometry, cross_sections)
    wind = static_wind(job, geometry)
    columns = {d: min(frame.column_count for frame in frames if frame.direction == d) for d in DIRECTIONS}
    plumb = out_of_plumb(job, geometry, vertical, wind, columns)
    combined = combinations(job, {direction: each.regime for direction, each in plumb.items()})

    model = PlaneFrames(job, geometry, cross_sections, frames, wind)
    stable = stability(job, geometry, Loads(vertical, wind, plumb, combined), model)
    drift_combination = drift(job, geometry, wind, combined, model)

    record = job.ledger.close()
    names = {d: tuple(frame.name for frame in frames if frame.direction == d) for d in DIRECTIONS}
    agreements = compare(job.project, record)
    return Results(
        job.project, record, agreements, layout, tuple(vertical.totals), combined, names, stable, drift_combination
    )


def _refused_overrides(job: Job, finished: bool) -> list[Problem]:
    refused = job.ledger.refused_overrides(finished=finished)
    return [job.project.overrides.problem(id, message) for id, message in refused.items()]


def _dead_citations(results: Results) -> list[Problem]:
    return [
        prose.problem(name, f'nothing calculates "{name}". {suggest(name, results.record.values)}')
        for prose in results.project.prose
        for name in prose.citations()
        if results.cited(name) is None
    ]

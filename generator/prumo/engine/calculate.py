"""Runs a project's topics, each on the results of those before it."""

from prumo.engine.building.run import run_building
from prumo.engine.frames.run import run_frames
from prumo.engine.job import Job
from prumo.engine.materials import materials
from prumo.engine.references import compare
from prumo.engine.results import Results
from prumo.engine.sections import sections
from prumo.engine.storey_tables import storey_tables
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
    properties = materials(job)
    cross_sections = sections(job, properties)
    building = run_building(job, properties, cross_sections) if job.inputs.building else None
    combined, frames = run_frames(job, cross_sections) if job.inputs.frames else ((), {})
    storey_tables(job)
    record = job.ledger.close()
    combined = building.combinations if building else combined
    agreements = compare(job.project, record)
    return Results(
        job.project, record, agreements, job.standard, job.method, tuple(cross_sections), combined, building, frames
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

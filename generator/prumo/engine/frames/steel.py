"""Hands an explicit frame's members over to the steel design, and checks its sway."""

from collections.abc import Mapping, Sequence

import numpy as np

from prumo.engine.analysis.skeleton import Skeleton
from prumo.engine.combinations import Combination
from prumo.engine.frames.methods import OutOfRange, Solved, Solver, by_p_delta
from prumo.engine.job import Job, found
from prumo.engine.steel.bars import Bars
from prumo.engine.steel.deflections import beam_sags, service_combinations
from prumo.engine.steel.sway import check_sway
from prumo.mechanics.frame import Floats, Frame, Indices
from prumo.mechanics.runs import held_by_model
from prumo.mechanics.spans import point_load_places
from prumo.project.schema.steel import Detailing
from prumo.standards.nbr8800 import analysis
from prumo.trace.checks import Comparison, Verdict
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.units import ONE

# The order in which the notional forces are tried.
_SENSES = ("+X", "−X", "+Y", "−Y")


def steel_bars(
    job: Job,
    name: str,
    skeleton: Skeleton,
    frame: Frame,
    combined: Sequence[Combination],
    solved: Mapping[str, Sequence[Solved]],
) -> Bars:
    """`solved` lacks the combinations that have no results."""
    given, roles = job.inputs.frames[name], np.array(skeleton.roles)
    ultimate = [each.name for each in combined if each.kind == "ultimate"]
    cases = {
        f"{key} {sense}" if len(solved[key]) > 1 else key: variant
        for key in ultimate
        if key in solved
        for sense, variant in zip(_SENSES, solved[key], strict=False)
    }
    is_complete = bool(ultimate) and all(key in solved for key in ultimate)
    loaded = {member for loads in given.loads.values() for load in loads.members for member in load.member}
    service = {each.name: solved[each.name][0] for each in service_combinations(job, combined)}
    sags = []
    if service and "beam" in skeleton.roles:
        sags.append(
            beam_sags(frame, skeleton.roles, list(service), [(each.loads, each.solution) for each in service.values()])
        )
    _warn_of_restraints(job, name, frame, skeleton)
    return Bars(
        frame,
        [f"{name}.{member}" for member in given.members],
        skeleton.sections,
        list(cases),
        (lambda members, x: _forces(len(roles), list(cases.values()), members, x)) if is_complete else None,
        point_load_places(frame, next(iter(solved.values()))[0].loads) if is_complete else np.zeros((len(roles), 0)),
        held_by_model(frame),
        frame.released.all(axis=1) & np.array([member not in loaded for member in given.members]) & (roles != "beam"),
        roles == "beam",
        job.method in ("p-delta", "b1-b2"),
        frame.nodes[frame.ends],
        name,
        sags,
        detailing={
            number: (member, ("frames", name, "members", key))
            for number, (key, member) in enumerate(given.members.items())
            if member.model_fields_set & Detailing.model_fields.keys()
        },
    )


def _forces(count: int, cases: Sequence[Solved], members: Indices, x: Floats) -> list[Floats]:
    """A case gives all members at once, so the rows of one member are laid side by side."""
    order = np.argsort(members, kind="stable")
    slot = np.empty(len(members), int)
    slot[order] = np.arange(len(members)) - np.searchsorted(members[order], members[order])
    places = np.zeros((count, slot.max() + 1, x.shape[1]))
    places[members, slot] = x
    forces = [each.forces(places.reshape(count, -1)).reshape(6, *places.shape)[:, members, slot] for each in cases]
    return list(np.transpose(forces, (1, 3, 2, 0)))


def _warn_of_restraints(job: Job, name: str, frame: Frame, skeleton: Skeleton) -> None:
    sections = job.inputs.sections
    is_unstated = [
        (sections[member.section].profile or sections[member.section].plates)
        and member.type != "tie"
        and all(table.unbraced.minor is None for table in (member, sections[member.section]))
        for member in job.inputs.frames[name].members.values()
    ]
    if frame.is_plane and any(is_unstated) and len(skeleton.sections) > 1:
        message = Text(
            "Frame {name} is taken to be held out of its plane at its supports and wherever its members meet at an "
            "angle. Where it is not, as along a bottom chord, give the unbraced lengths.",
            name=name,
        )
        job.ledger.warn(message)


def check_first_order(ledger: Ledger, solver: Solver, solved: Sequence[Solved]) -> None:
    """A frame with no levels has no B2, so its sway in second order decides whether first order is enough."""
    label, ratios = Text("Range of the simplified analysis"), [1.0]
    try:
        for each in solved:
            first, second = (np.abs(one.displacements[:, :2]).max() for one in (each, by_p_delta(solver, each.loads)))
            ratios += [second / first] if first > 1e-9 else []
    except OutOfRange as error:
        ledger.declare("method", label, Verdict.FAIL, error.reason, analysis.ANALYSIS)
        return
    source = Text("the largest over the ultimate combinations")
    ratio = found(
        ledger, "sway_ratio", "Δ_2/1", max(ratios), ONE, Text("Sway in second order over that in first"), source
    )
    limit = ledger.record("b2_limit", analysis.sway_limit("small"), fixed=True)
    ledger.check("method", label, Comparison(ratio, "≤", limit), analysis.ANALYSIS)


def check_drift(
    job: Job,
    ledger: Ledger,
    name: str,
    edges: Floats,
    combined: Sequence[Combination],
    solved: Mapping[str, Sequence[Solved]],
) -> None:
    """Of the nodes that hold the levels."""
    given = job.inputs.frames[name]
    nodes = [list(given.nodes).index(level.hold) for level in given.levels]
    cases = {each.name: solved[each.name][0].displacements[nodes] for each in service_combinations(job, combined)}
    for axis in range(len(next(iter(given.nodes.values()))) - 1) if cases else ():
        own = ledger.under(f"drift.{'xy'[axis]}", Text("direction {direction}", direction="XY"[axis]))
        check_sway(own, edges, list(cases), np.array(list(cases.values()))[:, None, :, axis])

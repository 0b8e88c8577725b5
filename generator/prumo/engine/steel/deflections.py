"""The vertical deflection of beams in service."""

from collections.abc import Sequence

import numpy as np

from prumo.engine.analysis.skeleton import Role
from prumo.engine.combinations import Combination
from prumo.engine.job import Job
from prumo.engine.steel.bars import Sags
from prumo.mechanics.frame import Flags, Floats, Frame, Indices
from prumo.mechanics.loads import Loads
from prumo.mechanics.runs import continuations, runs_of
from prumo.mechanics.statics import Solution
from prumo.mechanics.sweep import Sweep
from prumo.standards.nbr8800.displacements import Carrier

_STATIONS = 25


def service_combinations(job: Job, combinations: Sequence[Combination]) -> list[Combination]:
    """The standard leaves the choice to the engineer. The rare ones are the safest."""
    service, kind = [each for each in combinations if each.kind != "ultimate"], job.inputs.steel.service
    written = [each for each in service if not each.is_generated and not kind]
    return written or [each for each in service if each.kind == (kind or "rare")]


def beam_sags(
    frame: Frame, roles: Sequence[Role], names: Sequence[str], solved: Sequence[tuple[Loads, Solution]]
) -> Sags:
    """A span runs between the nodes that push the beam up. Its deflection is measured from their chord.

    A span with a free end is a cantilever: it is measured from its root, and counts twice its length.
    `solved` holds the cases, in one or in several first-order solutions.
    """
    kinds = np.array(roles)
    beams = np.flatnonzero(kinds == "beam")
    part, ends = frame.part(beams), frame.ends[beams]
    end_forces = np.concatenate([solution.end_forces[:, beams] for _, solution in solved]).reshape(len(names), -1, 2, 6)
    upward = np.einsum("cmej,mj->cme", end_forces[..., :3], part.axes[..., 2])
    is_held, is_loaded = _columns(frame, kinds)
    is_carried = _is_pushed_up(part, upward[upward.sum(axis=(1, 2)).round(9).argmax()]) | is_held[ends]
    runs = runs_of(part, is_carried)

    parts = np.linspace(0, 1, _STATIONS)
    along = runs.start[:, None] + np.where(runs.is_flipped[:, None], 1 - parts, parts) * part.lengths[:, None]
    along /= runs.length[:, None]
    heights = np.concatenate([Sweep(frame, *each).heights(beams, parts).T for each in solved])
    at_ends, is_end_carried = np.zeros((2, len(names), len(beams))), np.zeros((2, len(beams)), bool)
    for which in (0, 1):
        member, end = np.nonzero(np.abs(along[:, [0, -1]] - which) < 1e-9)
        at_ends[which][:, runs.number[member]] = heights[:, member, -end]
        is_end_carried[which, runs.number[member]] = is_carried[member, end]
    at_ends, is_end_carried = at_ends[..., runs.number, None], is_end_carried[:, runs.number]
    is_cantilever = is_end_carried[0] != is_end_carried[1]
    along = np.where(is_cantilever[:, None], is_end_carried[1][:, None], along)
    sags = np.abs(heights - at_ends[0] * (1 - along) - at_ends[1] * along).max(axis=2)

    of_run, on_plan = np.zeros((len(beams), len(names))), np.hypot(*(part.tips[:, 1] - part.tips[:, 0]).T[:2])
    np.maximum.at(of_run, runs.number, sags.T)
    of_run = of_run[runs.number]
    spans = np.bincount(runs.number, on_plan)[runs.number] * (1 + is_cantilever)
    carries = np.bincount(runs.number, (is_loaded[ends] & ~is_carried).any(axis=1))[runs.number] > 0
    carriers: list[Carrier] = ["columns" if each else "floor" for each in carries]
    return Sags(beams, of_run.max(axis=1), spans, [names[n] for n in of_run.round(10).argmax(axis=1)], carriers)


def _columns(frame: Frame, kinds: Indices) -> tuple[Flags, Flags]:
    """By node: a support, a wall or a column holds it from below; a column stands on it."""
    columns = frame.ends[kinds == "column"]
    upright = np.take_along_axis(columns, frame.nodes[columns, 2].argsort(axis=1), axis=1)
    is_held = frame.fixed[:, 2] | (False if frame.springs is None else frame.springs[:, 2] > 0)
    is_held[upright[:, 1]] = is_held[frame.ends[kinds == "arm"]] = True
    return is_held, np.isin(np.arange(len(frame.nodes)), upright[:, 0])


def _is_pushed_up(beams: Frame, upward: Floats) -> Flags:
    """(m, 2): whether the node lifts the beam there, together with the beam that continues it."""
    lift, scale = upward.copy(), np.abs(upward).max(axis=1, keepdims=True) * [1, 1]
    if pairs := continuations(beams, np.zeros(beams.ends.shape, bool)):
        own, other = (tuple(np.transpose(list(ends))) for ends in (pairs.keys(), pairs.values()))
        lift[own] += upward[other]
        scale[own] = np.maximum(scale[own], scale[other])
    return np.asarray(lift > 0.02 * scale + 1e-9)

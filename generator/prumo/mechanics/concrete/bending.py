"""A section short of its limit: moment against curvature, and a whole slender column."""

import numpy as np

from prumo.mechanics.concrete.roots import roots
from prumo.mechanics.concrete.section import Law, Reinforced
from prumo.mechanics.concrete.ultimate import Ultimate
from prumo.mechanics.frame import Flags, Floats

_MOST_STEPS = 60
# In strain: the step of the finite differences, the longest step of Newton's method, and what counts as lost.
_PROBE, _LONGEST, _LOST = 1e-9, 2e-3, 0.1


def moment_curvature(section: Reinforced, law: Law, axial: float, axis: int, sense: int = 1, count: int = 40) -> Floats:
    """(2, count): the curvature along one axis, from none up to the limit of the strains, and its moment."""
    angle = np.array([axis * np.pi / 2 + (sense < 0) * np.pi])
    limit = Ultimate(section, law).at(np.array([axial]), angle).planes[1 + axis, 0]
    # The points are closer together where the curve bends.
    curvatures, found = limit * np.linspace(0, 1, count) ** 2, list[Floats]()
    slopes = np.outer(np.eye(2)[axis], curvatures)
    lowest, highest = np.sort(np.outer([section.corners[:, axis].min(), section.corners[:, axis].max()], curvatures), 0)

    def unbalanced(strain: Floats) -> Floats:
        found[:] = [section.forces(law, strain, *slopes)]
        return np.asarray(found[0][0] - axial)

    low = -highest - (axial < 0) * law.steel_yield / law.steel_modulus - 1e-9
    high = np.minimum(law.ultimate_strain * 1.001 - highest, law.ultimate_strain - lowest)
    roots(
        unbalanced, low, high, unbalanced(low), unbalanced(high), 1e-8 * (abs(axial) + law.peak * section.size.prod())
    )
    return np.array([curvatures, found[0][1 + axis]])


def _tangent(section: Reinforced, law: Law, planes: Floats) -> tuple[Floats, Floats]:
    """For (n, 3) planes: their forces, and the (n, 3, 3) flexibilities."""
    scale = np.array([1, *section.size])
    probes = planes + np.vstack([np.zeros(3), np.diag(_PROBE / scale)])[:, None]
    forces = section.forces(law, *probes.reshape(-1, 3).T).reshape(3, 4, -1)
    stiffness = (forces[:, 1:] - forces[:, :1]).transpose(2, 0, 1) * (scale / _PROBE)
    # Where everything has yielded, a trace of stiffness keeps the step finite.
    stiffness += 1e-7 * law.steel_modulus * section.areas.sum() * np.diag(scale**2)
    return forces[:, 0].T, np.linalg.inv(stiffness)


def _shortened(section: Reinforced, steps: Floats) -> tuple[Floats, Floats]:
    """Of (cases, stations, 3) steps: the same, cut to a safe length, and their size in strain."""
    size = (np.abs(steps) @ [1, *section.size / 2]).max(axis=1)
    return steps * np.minimum(1, _LONGEST / np.maximum(size, 1e-30))[:, None, None], size


def strains_under(section: Reinforced, law: Law, forces: Floats) -> tuple[Floats, Flags]:
    """The (n, 3) planes of strain that carry (n, 3) forces, and whether each exists."""
    planes, _, exists = _equilibrium(section, law, forces[:, None], np.zeros((len(forces), 2, 1, 1)))
    return planes[:, 0], exists


def slender_column(
    section: Reinforced, law: Law, axial: Floats, moments: Floats, lengths: Floats
) -> tuple[Floats, Flags]:
    """A pin-ended column, with each section's own curvature, in equilibrium on its deflected shape.

    `moments` are (cases, stations, 2) of first order, at equal steps from end to end; `lengths` are (cases, 2).
    Returns the total moments, and whether each case is stable.
    """
    count = moments.shape[1]
    # Numerov's rule, from curvatures to deflections. It is exact for a cubic curvature.
    second = 2 * np.eye(count - 2) - np.eye(count - 2, k=1) - np.eye(count - 2, k=-1)
    weights = sum(part * np.eye(count - 2, count, k) for k, part in enumerate((1 / 12, 10 / 12, 1 / 12)))
    deflections = np.pad(np.linalg.solve(second, weights), ((1, 1), (0, 0))) / (count - 1) ** 2
    levers = (axial[:, None] * lengths**2)[..., None, None] * deflections
    forces = np.concatenate([np.broadcast_to(axial[:, None, None], (len(axial), count, 1)), moments], axis=2)
    _, totals, is_stable = _equilibrium(section, law, forces, levers)
    return totals, is_stable


def _equilibrium(section: Reinforced, law: Law, forces: Floats, levers: Floats) -> tuple[Floats, Floats, Flags]:
    """Newton's method. `levers`, (cases, 2, stations, stations), give the moments that the curvatures add."""
    cases, count, _ = forces.shape
    planes, totals, is_stable = np.zeros(forces.shape), forces[..., 1:].copy(), np.zeros(cases, bool)
    planes[..., 0], active = 1e-6, np.arange(cases)
    for _ in range(_MOST_STEPS):
        own, arms = planes[active], levers[active]
        resisted, flexibility = _tangent(section, law, own.reshape(-1, 3))
        flexibility, unbalanced = flexibility.reshape(-1, count, 3, 3), forces[active] - resisted.reshape(own.shape)
        added = np.einsum("cdij,cjd->cid", arms, own[..., 1:])
        totals[active], unbalanced[..., 1:] = forces[active, :, 1:] + added, unbalanced[..., 1:] + added
        free = np.einsum("ciab,cib->cia", flexibility, unbalanced)
        feedback = np.einsum("ciad,cdij->ciajd", flexibility[..., 1:, 1:], arms).reshape(-1, 2 * count, 2 * count)
        system = np.eye(2 * count) - feedback
        bends = np.linalg.solve(system, free[..., 1:].reshape(-1, 2 * count, 1)).reshape(-1, count, 2)
        steps = free + np.einsum("ciad,cid->cia", flexibility[..., 1:], np.einsum("cdij,cjd->cid", arms, bends))
        steps, size = _shortened(section, steps)
        planes[active] += steps
        is_done = size < 1e-10
        # An equilibrium past buckling also balances, but any small bend there feeds on itself.
        is_stable[active[is_done]] = _largest_root(feedback[is_done]) < 1
        active = active[~is_done & (np.abs(planes[active]) @ [1, *section.size / 2] < _LOST).all(axis=1)]
        if not len(active):
            break
    return planes, totals, is_stable


def _largest_root(matrices: Floats) -> Floats:
    return np.asarray(np.linalg.eigvals(matrices).real.max(axis=1, initial=0))

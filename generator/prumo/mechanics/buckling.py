"""The critical load factor: the multiple of a case's axial forces at which the frame loses its stiffness."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csr_array
from scipy.sparse.linalg import LinearOperator, eigsh

from prumo.mechanics.frame import Floats
from prumo.mechanics.series import CLAMPED_BUCKLING, planes
from prumo.mechanics.structure import Structure

_LARGEST_DENSE = 300
_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Buckling:
    """`shape` is (n, 6), to any scale. If `member` is set, that one buckles between nodes that stay still."""

    factor: float
    shape: Floats
    member: int | None = None


def buckling(structure: Structure, axial: Floats) -> Buckling | None:
    """`axial` is (m,). None where nothing is in compression."""
    frame = structure.frame
    axial = np.where(np.abs(axial) > 1e-9 * np.abs(axial).max(), axial, 0)
    if not (axial < 0).any():
        return None
    elastic = structure.stiffnesses.ravel()[structure.live]

    def softened(factor: float) -> Floats:
        return structure.under_axial(factor * axial[:, None])[0].ravel()[structure.live]

    ceiling, member = _first_member_to_buckle(structure, axial)
    factor, shape = ceiling, None
    # The stiffness is not linear in the factor. Each pass takes the softest shape of its secant, then finds
    # where that shape's energy vanishes: an upper bound, which converges quadratically.
    for trial in range(20 if structure.matrix.shape[0] else 0):
        secant_at = factor if trial else 1e-3 * ceiling
        shape = _softest(structure, csr_array(structure.matrix - structure.assemble(softened(secant_at))), shape)
        squares, grounded = (structure.strainer @ shape) ** 2, shape @ (structure.grounding @ shape)
        previous = factor
        factor = _first_zero(lambda at: softened(at) @ squares + grounded, factor, elastic @ squares + grounded)  # noqa: B023
        if trial and previous - factor <= 1e-4 * factor:
            break
    if factor < ceiling and shape is not None:
        return Buckling(factor, (structure.numbering.spread @ shape).reshape(-1, 6))
    return None if member is None else Buckling(ceiling, np.zeros(frame.fixed.shape), member)


def _first_member_to_buckle(structure: Structure, axial: Floats) -> tuple[float, int | None]:
    """With its nodes held. Bars with no bending stiffness only set a ceiling, that of a strain of one."""
    frame = structure.frame
    compression = np.where(axial < 0, -axial, np.nan)
    # Between clamps, between a clamp and a hinge, and between hinges.
    parameter = np.array([-CLAMPED_BUCKLING, 20.190728, np.pi**2])[frame.released.sum(axis=1)]
    rigidity = np.min([np.where(bending > 0, bending, np.inf) for bending, _ in planes(frame)], axis=0)
    factors = parameter * rigidity / (frame.lengths**2 * compression)
    member = int(np.nanargmin(factors)) if np.isfinite(factors).any() else None
    if member is None:
        return float(np.nanmin(frame.per_member(frame.rigidities.axial) / compression)), None
    return float(factors[member]) * (1 - _TOLERANCE), member


def _softest(structure: Structure, loss: csr_array, guess: Floats | None) -> Floats:
    """The shape in which `loss` is the largest part of the elastic stiffness."""
    size = loss.shape[0]
    if size <= _LARGEST_DENSE:
        return np.asarray(
            eigh(loss.toarray(), structure.matrix.toarray(), subset_by_index=(size - 1, size - 1))[1][:, 0]
        )
    inverse = LinearOperator((size, size), lambda loads: structure.factor.solve(loads.reshape(-1, 1)), dtype=float)
    # A little of everything keeps the start from missing a shape that symmetry hides.
    start = inverse @ np.random.default_rng(0).normal(size=size)
    start = start if guess is None else guess / np.abs(guess).max() + 1e-2 * start / np.abs(start).max()
    return np.asarray(eigsh(loss, 1, structure.matrix, which="LA", v0=start, Minv=inverse, tol=1e-5, ncv=14)[1][:, 0])


def _first_zero(energy: Callable[[float], float], high: float, at_zero: float) -> float:
    """Of a falling function that is positive at zero; `high` if it has none before that. Illinois method."""
    low, at_low, at_high = 0.0, at_zero, energy(high)
    while at_high < 0 and high - low > _TOLERANCE * high:
        # Near a pole the secant would creep, so it is kept off the ends.
        part = min(max(at_low / (at_low - at_high), 0.02), 0.98)
        middle = low + part * (high - low)
        if (value := energy(middle)) > 0:
            low, at_low, at_high = middle, value, at_high / 2
        else:
            high, at_high, at_low = middle, value, at_low / 2
    return high

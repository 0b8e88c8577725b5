"""The functions from which a beam-column's exact shape is built."""

from math import factorial

import numpy as np

from prumo.mechanics.frame import Floats, Frame

# N·L²/EI at which a member buckles between clamped ends.
CLAMPED_BUCKLING = -4 * np.pi**2
# Past this tension a member is all but a string, and the hyperbolic functions would swamp the arithmetic.
_TAUTEST = 400.0


def stumpff(order: int, z: Floats) -> Floats:
    """Σ zᵏ/(order + 2k)!: cosh √z, sinh √z/√z and their integrals, with no special case at or below zero."""
    largest = float(np.abs(z).max(initial=0))
    terms = next(k for k in range(1, 60) if largest**k / factorial(order + 2 * k) < 1e-17 / factorial(order))
    result = np.full(z.shape, 1 / factorial(order + 2 * terms - 2))
    for k in reversed(range(terms - 1)):
        result *= z
        result += 1 / factorial(order + 2 * k)
    return result


def integral(order: int, x: Floats, tension: Floats) -> Floats:
    """xⁿ/n!, as it becomes under `tension`, which is N/EI."""
    return x**order * stumpff(order, tension * x**2)


def load_parameter(axial: Floats, length: Floats, rigidity: Floats) -> Floats:
    """N·L²/EI, or zero for a bar with no bending stiffness."""
    ratio = axial * (length**2 / np.where(rigidity > 0, rigidity, np.inf))
    return np.clip(ratio, CLAMPED_BUCKLING * (1 - 1e-12), _TAUTEST)


def planes(frame: Frame) -> list[tuple[Floats, Floats]]:
    """EI and GA of each member for major, then minor bending. A plane frame cannot bend out of its plane."""
    rigidities = frame.rigidities
    pairs = [(rigidities.major, rigidities.shear_major), (rigidities.minor, rigidities.shear_minor)]
    pairs[1] = (0.0, np.inf) if frame.is_plane else pairs[1]
    return [(frame.per_member(bending), frame.per_member(shear)) for bending, shear in pairs]

"""The peak response of modes to a spectrum, and its combination."""

import numpy as np

from prumo.mechanics.frame import Floats


def modal_forces(masses: Floats, shapes: Floats, along: int, accelerations: Floats) -> Floats:
    """(modes, levels, 3), for ground that moves `along` x or y.

    `masses` are (levels, 3, 3); `shapes`, (modes, levels, 3), are of unit generalised mass.
    """
    inertia = np.einsum("lij,mlj->mli", masses, shapes)
    return np.asarray(inertia * (inertia[..., along].sum(axis=1) * accelerations)[:, None, None])


def cqc(peaks: Floats, periods: Floats, damping: float) -> Floats:
    """The complete quadratic combination over the first axis, with Der Kiureghian's correlation."""
    r = periods[:, None] / periods
    correlation = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    return np.asarray(np.sqrt(np.maximum(np.einsum("m...,mn,n...->...", peaks, correlation, peaks), 0)))

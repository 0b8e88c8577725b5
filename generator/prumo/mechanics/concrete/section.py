"""The forces that a plane of strain causes in a polygon with bars, integrated along its edges."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from prumo.mechanics.frame import Floats


@dataclass(frozen=True)
class Law:
    """Concrete follows a parabola up to `peak` at `peak_strain`, and takes no tension. Steel is elastic-plastic."""

    peak: float
    peak_strain: float
    ultimate_strain: float
    exponent: float
    steel_modulus: float
    steel_yield: float
    steel_strain: float = 0.01


@dataclass(frozen=True, eq=False)
class Reinforced:
    """`corners` go anticlockwise, and like the `bars` are (n, 2) from the centroid. The bars displace no concrete."""

    corners: Floats
    bars: Floats
    areas: Floats

    @cached_property
    def size(self) -> Floats:
        return np.asarray(np.ptp(self.corners, axis=0))

    @cached_property
    def mirrors(self) -> tuple[bool, bool]:
        """Whether it stays the same when x, and when y, changes sign."""

        def is_mirrored(points: Floats, flip: tuple[int, ...]) -> bool:
            return bool(np.abs(points[:, None] - points * flip).sum(axis=2).min(axis=1).max() < 1e-7)

        bars = np.column_stack([self.bars, self.areas * 100])
        first, second = (is_mirrored(self.corners, f) and is_mirrored(bars, (*f, 1)) for f in ((-1, 1), (1, -1)))
        return first, second

    @cached_property
    def _closed(self) -> Floats:
        return np.vstack([self.corners, self.corners[:1]])

    def forces(self, law: Law, strain: Floats, kx: Floats, ky: Floats) -> Floats:
        """(3, planes): N, Mx and My under the strains `strain + kx·x + ky·y`. Mx is the integral of σ·x."""
        curvature = np.hypot(kx, ky)
        is_flat = curvature == 0
        cosine, sine = (kx + is_flat) / (curvature + is_flat), ky / (curvature + is_flat)
        # v runs up the gradient and u along the neutral axis, so that Green's theorem leaves integrals in v alone.
        x, y = self._closed[:, :1], self._closed[:, 1:]
        u, v = sine * x - cosine * y, cosine * x + sine * y
        du, dv, u, v = u[1:] - u[:-1], v[1:] - v[:-1], u[:-1], v[:-1]
        start, rise = (strain + curvature * v) / law.peak_strain, curvature * dv / law.peak_strain
        rise[rise == 0] = 1e-30

        # Along each edge, the stretch on the parabola and the stretch on the plateau.
        low, length = np.empty((2, 2, 1, *u.shape))
        zero, peak = (np.minimum(np.maximum(each / rise, 0), 1) for each in (-start, 1 - start))
        is_rising = rise > 0
        low[0], length[0] = np.minimum(zero, peak), np.abs(peak - zero)
        low[1], length[1] = peak * is_rising, np.abs(is_rising - peak)
        places, weights = _gauss(3 if law.exponent == 2 else 6)
        t = low + length * places
        stress = (length * (law.peak * dv)) * weights
        stress[0] *= 1 - np.maximum(1 - start - rise * t[0], 0) ** law.exponent
        at_u = u + du * t
        stress *= at_u
        flat = (-1, len(strain))
        axial = stress.reshape(flat).sum(axis=0)
        along, across = ((stress * arm).reshape(flat).sum(axis=0) for arm in (v + dv * t, at_u / 2))

        steel = law.steel_modulus * (strain + self.bars[:, :1] * kx + self.bars[:, 1:] * ky)
        result = self._levers @ np.minimum(np.maximum(steel, -law.steel_yield), law.steel_yield)
        result[0] += axial
        result[1] += cosine * along + sine * across
        result[2] += sine * along - cosine * across
        return np.asarray(result)

    @cached_property
    def _levers(self) -> Floats:
        return np.vstack([self.areas, self.areas * self.bars.T])


@cache
def _gauss(count: int) -> tuple[Floats, Floats]:
    """On 0 to 1. Three points are exact for a parabola of the second degree."""
    places, weights = np.polynomial.legendre.leggauss(count)
    return (places[:, None, None] + 1) / 2, weights[:, None, None] / 2

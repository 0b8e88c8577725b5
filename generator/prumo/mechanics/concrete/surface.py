"""A section's whole resistance as a table, to screen many loads. It is good to a few per cent, save in
tension on a section without symmetry.
"""

import numpy as np

from prumo.mechanics.concrete.ultimate import Ultimate
from prumo.mechanics.frame import Floats

_STAGES = np.concatenate([[0], np.linspace(0.6, 1, 7)[:-1], np.linspace(1, 2, 17)[:-1], np.linspace(2, 3, 7)])
_LEVELS = 49
_IN_A_QUADRANT = 24


class Surface:
    def __init__(self, ultimate: Ultimate) -> None:
        self._size, self._is_folded = ultimate.section.size, all(ultimate.section.mirrors)
        self._range, quadrants = ultimate.axial_range, 1 if self._is_folded else 4
        angles = np.linspace(0, quadrants * np.pi / 2, quadrants * _IN_A_QUADRANT + 1)
        axial, mx, my = ultimate.along_domains(angles, _STAGES)
        levels, axial = np.linspace(*self._range, _LEVELS), np.maximum.accumulate(axial, axis=0)
        x, y = (
            np.array([np.interp(levels, n, m) for n, m in zip(axial.T, moments.T, strict=True)]).T / size
            for moments, size in zip((mx, my), self._size, strict=True)
        )
        radii, turns = np.hypot(x, y), np.arctan2(y, x)
        if self._is_folded:
            turns = np.maximum.accumulate(np.arctan2(np.abs(y), np.abs(x)), axis=1)
        else:
            radii *= (np.abs(np.unwrap(turns)[:, -1] - turns[:, 0]) > np.pi)[:, None]
        period = None if self._is_folded else 2 * np.pi
        self._step = angles[1]
        self._radii = np.array([np.interp(angles, *each, period=period) for each in zip(turns, radii, strict=True)])

    def ratios(self, axial: Floats, mx: Floats, my: Floats) -> Floats:
        """Each moment over the one resisted in its direction, at that axial force. The arguments broadcast."""
        x, y = mx / self._size[0], my / self._size[1]
        turn = np.arctan2(np.abs(y), np.abs(x)) if self._is_folded else np.arctan2(y, x) % (2 * np.pi)
        level = np.clip((axial - self._range[0]) / (self._range[1] - self._range[0]), 0, 1) * (_LEVELS - 1)
        row = np.minimum(level.astype(int), _LEVELS - 2)
        column = np.minimum((turn / self._step).astype(int), self._radii.shape[1] - 2)
        up, round_ = level - row, turn / self._step - column
        below, above = (
            self._radii[r, column] * (1 - round_) + self._radii[r, column + 1] * round_ for r in (row, row + 1)
        )
        return np.asarray(np.hypot(x, y) / np.maximum(below * (1 - up) + above * up, 1e-9))

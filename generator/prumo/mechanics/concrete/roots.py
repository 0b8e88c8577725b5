"""Many roots at once, each within its own bracket."""

from collections.abc import Callable

import numpy as np

from prumo.mechanics.frame import Floats

_MOST_STEPS = 80


def roots(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, at_low: Floats, at_high: Floats, tolerance: float
) -> Floats:
    """By Anderson and Björck's false position. The last call of `function` is at the roots returned.

    A bracket whose ends have the same sign gives the end that is nearer to zero.
    """
    is_open = at_low * at_high < 0
    nearer = np.where(np.abs(at_low) < np.abs(at_high), low, high)
    low, high = np.where(is_open, low, nearer), np.where(is_open, high, nearer)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(_MOST_STEPS):
            guess = np.where(is_open, high - at_high * (high - low) / (at_high - at_low), high)
            value = function(guess)
            is_open &= (np.abs(value) > tolerance) & (np.abs(high - low) > 1e-13)
            if not is_open.any():
                break
            is_across, shrink = value * at_high < 0, 1 - value / at_high
            low = np.where(is_across, high, low)
            at_low = np.where(is_across, at_high, at_low * np.where(shrink > 0.05, shrink, 0.5))
            high, at_high = guess, value
    return guess

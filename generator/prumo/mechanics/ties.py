"""Bars that carry tension only. Which are slack depends on the whole load, so their cases are never added up."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from prumo.mechanics.frame import AnalysisError, Flags, Frame
from prumo.mechanics.loads import Loads
from prumo.mechanics.statics import Solution, first_order
from prumo.mechanics.structure import Structure

# While the search is on, a slack tie keeps this much stiffness, so that a panel with none taut can still be solved.
_SLACK = 1e-7
_TRIALS = 200


class UnsettledTiesError(AnalysisError):
    """No set of taut ties agrees with its own solution."""


def with_ties(
    frame: Frame,
    ties: Flags,
    loads: Loads,
    solve: Callable[[Structure, Loads], Solution] = first_order,
    may_float: bool = False,
) -> tuple[Structure, Solution]:
    """Solves one case. The structure returned is the one that acts in it: its slack ties have no stiffness.

    With `may_float` they keep a trace of it, for crossed ties that loads in balance may leave all slack.
    """
    weight = np.abs(loads.on_nodes(frame)).sum()
    # Under gravity both diagonals of a panel may be slack. A nudge finds the one that the least sway tightens.
    nudge = np.zeros((1, *frame.fixed.shape))
    nudge[..., :2] = 1e-4 * weight / len(frame.nodes)
    slack = _search(frame, ties, loads.plus(nudge), first_order, np.zeros_like(ties))
    slack = _search(frame, ties, loads, solve, slack)
    structure = _acting(frame, slack, _SLACK * may_float)
    return structure, solve(structure, loads)


def _acting(frame: Frame, slack: Flags, remaining: float) -> Structure:
    axial = frame.per_member(frame.rigidities.axial) * np.where(slack, remaining, 1)
    return Structure(replace(frame, rigidities=replace(frame.rigidities, axial=axial)))


def _search(
    frame: Frame, ties: Flags, loads: Loads, solve: Callable[[Structure, Loads], Solution], slack: Flags
) -> Flags:
    seen = set()
    for _ in range(_TRIALS):
        solution = solve(_acting(frame, slack, _SLACK), loads)
        if not solution.is_stable[0]:
            return slack
        if_taut = solution.axial[0] / np.where(slack, _SLACK, 1)
        noise = 1e-6 * np.abs(solution.axial[0]).max()
        wrong = ties & np.where(slack, if_taut > noise, if_taut < -noise)
        if not wrong.any():
            return slack
        # Changing all at once is quick but can go round in circles. Changing the first alone cannot.
        if slack.tobytes() in seen:
            wrong[wrong.argmax() + 1 :] = False
        seen.add(slack.tobytes())
        slack = slack ^ wrong
    raise UnsettledTiesError

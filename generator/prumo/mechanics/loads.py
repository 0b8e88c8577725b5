"""Loads on a frame, in global axes, and their combinations."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from prumo.mechanics.frame import Floats, Frame, Indices


@dataclass(frozen=True)
class Pieces:
    """Loads along members, each varying linearly from `start` to `end`, measured from the member's first node.

    `first` and `last` are (p, 3) forces per length. Where `start` equals `end`, `first` is a point force.
    """

    action: Indices
    member: Indices
    start: Floats
    end: Floats
    first: Floats
    last: Floats

    @classmethod
    def from_rows(cls, rows: Floats) -> Pieces:
        """Each row is action, member, start, end, and the three components of first and of last."""
        rows = np.reshape(rows, (-1, 10))
        return cls(rows[:, 0].astype(int), rows[:, 1].astype(int), rows[:, 2], rows[:, 3], rows[:, 4:7], rows[:, 7:])

    def clipped(self, low: Floats, high: Floats) -> Pieces:
        """What lies from `low` up to, but not at, `high`."""
        is_point = self.start == self.end
        start, end = np.clip(self.start, low, high), np.clip(self.end, low, high)
        slope = (self.last - self.first) / np.where(is_point, 1, self.end - self.start)[:, None]
        kept = np.where(is_point, (low <= self.start) & (self.start < high), end > start)[:, None]
        first, last = ((self.first + slope * (x - self.start)[:, None]) * kept for x in (start, end))
        return replace(self, start=start, end=end, first=first, last=last)

    def resultants(self) -> tuple[Floats, Floats]:
        """Each piece's total force, and the integral of force times distance from the first node."""
        a, b = self.start[:, None], self.end[:, None]
        force = np.where(a == b, self.first, (self.first + self.last) * (b - a) / 2)
        return force, force * a + (self.first + 2 * self.last) * (b - a) ** 2 / 6


NO_PIECES = Pieces.from_rows(np.zeros(0))


@dataclass(frozen=True)
class Loads:
    """
    nodal        (actions, n, 6) forces and moments
    settlements  (actions, n, 6) imposed movements of supported freedoms
    factors      (actions, cases); by default each action is one case
    """

    nodal: Floats
    pieces: Pieces = NO_PIECES
    settlements: Floats | None = None
    factors: Floats | None = None

    @property
    def weights(self) -> Floats:
        return np.eye(len(self.nodal)) if self.factors is None else self.factors

    def combined(self, factors: Floats) -> Loads:
        return replace(self, factors=factors)

    def cases(self, which: Indices | list[int]) -> Loads:
        return self.combined(self.weights[:, which])

    def horizontal(self) -> Loads:
        """The horizontal forces alone, with the moments that turn the plan."""
        return replace(self._scaled(1, 0), settlements=None)

    def with_horizontal_times(self, factor: float) -> Loads:
        return self._scaled(factor, 1)

    def _scaled(self, horizontal: float, other: float) -> Loads:
        scale = np.array([horizontal, horizontal, other, other, other, horizontal])
        pieces = replace(self.pieces, first=self.pieces.first * scale[:3], last=self.pieces.last * scale[:3])
        return replace(self, nodal=self.nodal * scale, pieces=pieces)

    def plus(self, nodal: Floats) -> Loads:
        """With (cases, n, 6) more on the nodes."""
        settlements = None if self.settlements is None else np.concatenate([self.settlements, 0 * nodal])
        factors = np.concatenate([self.weights, np.eye(len(nodal))])
        return Loads(np.concatenate([self.nodal, nodal]), self.pieces, settlements, factors)

    def on_nodes(self, frame: Frame) -> Floats:
        """(cases, n, 3): the forces, with those along a member shared between its nodes as a lever would."""
        forces, pieces = self.nodal[..., :3].copy(), self.pieces
        start, end = frame.ends[pieces.member].T
        force, moment = pieces.resultants()
        at_end = moment / np.linalg.norm(frame.nodes[end] - frame.nodes[start], axis=1)[:, None]
        np.add.at(forces, (pieces.action, start), force - at_end)
        np.add.at(forces, (pieces.action, end), at_end)
        return np.tensordot(self.weights, forces, (0, 0))

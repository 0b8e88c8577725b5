"""Forces and deflections along the members, exact between the nodes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from prumo.mechanics.frame import Flags, Floats, Frame, Indices
from prumo.mechanics.loads import NO_PIECES, Loads
from prumo.mechanics.series import integral, load_parameter, planes
from prumo.mechanics.spans import macaulay_terms
from prumo.mechanics.statics import Solution
from prumo.mechanics.strains import PLANES
from prumo.mechanics.structure import Structure

AXIAL, MINOR_SHEAR, MAJOR_SHEAR, TORQUE, MAJOR_MOMENT, MINOR_MOMENT = range(6)

_INTERVALS = 24
# How far to each side of a load its effect is read, as a part of the length.
_BESIDE = 1e-9


class Diagrams:
    """One case. Places `x` are (m, stations), from the start of each member's flexible length.

    Tension is positive, and so is a moment that stretches the side opposite to the local z (or y) axis.
    """

    def __init__(self, frame: Frame, loads: Loads | None, solution: Solution, case: int) -> None:
        self._frame, self._length = frame, frame.lengths[:, None]
        self._ends, self._displacements = solution.end_forces[case], solution.displacements[case]
        self._axial = solution.axial[case, :, None] * solution.is_second_order
        weights = loads.weights[:, case] if loads else np.zeros(1)
        terms, _ = macaulay_terms(frame, loads.pieces if loads else NO_PIECES, len(weights))
        terms = replace(terms, size=terms.size * weights[terms.action, None])
        self._terms = terms.where(np.asarray(terms.size.any(axis=1)))

    @property
    def can_bend(self) -> Flags:
        """(m,): false for a bar with no bending stiffness, whose deflection is unknown."""
        return planes(self._frame)[0][0] > 0

    @property
    def is_loaded_across(self) -> Floats:
        """(m, 2): whether a load acts between the ends in major, and in minor bending."""
        across = np.abs(self._terms.size[:, [2, 1]]) > 1e-9 * np.abs(self._terms.size).max(
            axis=1, keepdims=True, initial=0
        )
        return np.minimum(self._terms.by_member(across.astype(float), len(self._length)), 1)

    def forces(self, x: Floats) -> Floats:
        """(6, m, stations), in the order of the constants above."""
        along, minor, major = (self._ends[:, axis, None] + self._carried(axis, 0, x) for axis in range(3))
        torque = np.broadcast_to(-self._ends[:, 3, None], x.shape)
        return np.array([-along, minor, major, torque, self._bending(0, 0, x), self._bending(1, 0, x)])

    def deflections(self, x: Floats) -> Floats:
        """(2, m, stations): from the chord, along the local z and y."""
        result = []
        for plane, (bending, shear) in enumerate(planes(self._frame)):
            places = np.hstack([x, 0 * self._length, self._length])
            rigidity = np.where(bending > 0, bending, np.inf)[:, None]
            shape = self._bending(plane, 2, places) / rigidity - self._bending(plane, 0, places) / shear[:, None]
            start, end = shape[:, -2:-1], shape[:, -1:]
            result.append(shape[:, :-2] - start - (end - start) * x / self._length)
        return np.array(result)

    def shape(self, stations: int = 9) -> Floats:
        """(2, m, stations, 3): points along each member, and how far they move."""
        frame, along = self._frame, np.linspace(0, 1, stations)[:, None]
        at_ends = self._displacements[frame.ends]
        moved = at_ends[..., :3] + (0.0 if frame.arms is None else np.cross(at_ends[..., 3:], frame.arms))
        points, movement = (pair[:, :1] * (1 - along) + pair[:, 1:] * along for pair in (frame.tips, moved))
        bowed = np.einsum("pms,mpj->msj", self.deflections(along.T * self._length), frame.axes[:, [2, 1]])
        return np.stack([points, movement + bowed])

    def _carried(self, axis: int, times: int, x: Floats, tension: Floats | None = None) -> Floats:
        terms = self._terms
        shapes = terms.integrals(times, x[terms.member], None if tension is None else tension[terms.member])
        return terms.by_member(shapes * terms.size[:, axis, None], len(x))

    def _bending(self, plane: int, times: int, x: Floats) -> Floats:
        """The moment, integrated `times` from the start."""
        (across, turn, sign), length = PLANES[plane], self._length
        tension = load_parameter(self._axial, length, planes(self._frame)[plane][0][:, None]) / length**2
        start, end = -sign * self._ends[:, turn, None], sign * self._ends[:, turn + 6, None]
        unbalanced = end - start * integral(0, length, tension) - self._carried(across, 1, length, tension)
        gradient = unbalanced / integral(1, length, tension)
        own = start * integral(times, x, tension) + gradient * integral(times + 1, x, tension)
        return np.asarray(own + self._carried(across, times + 1, x, tension))


def stations_along(frame: Frame, loads: Loads) -> Floats:
    """(m, stations): evenly spaced, and also just before and after each load."""
    terms, count = macaulay_terms(frame, loads.pieces, len(loads.nodal))[0], len(frame.ends)
    member, position = np.unique([terms.member, terms.position], axis=1)
    member = member.astype(int)
    slot = np.arange(len(member)) - np.searchsorted(member, member)
    loaded = np.zeros((count, slot.max(initial=-1) + 1))
    loaded[member, slot] = position / frame.lengths[member]
    even = np.tile(np.linspace(0, 1, _INTERVALS + 1), (count, 1))
    parts = np.sort(np.hstack([even, loaded - _BESIDE, loaded + _BESIDE]))
    return np.asarray(np.clip(parts, _BESIDE, 1 - _BESIDE) * frame.lengths[:, None])


def peaks(diagram: Callable[[Floats], Floats], stations: Floats) -> tuple[Floats, Floats]:
    """The value of largest magnitude along each member, with its sign, and where it is."""
    rows, x = np.arange(len(stations))[:, None], stations
    reach = stations[:, -1:] / _INTERVALS
    for _ in range(6):
        values = diagram(x)
        best = np.abs(values).argmax(axis=1)[:, None]
        peak, place = values[rows, best], x[rows, best]
        x, reach = np.clip(place + reach * np.linspace(-1, 1, 9), stations[:, :1], stations[:, -1:]), reach / 4
    return peak[:, 0], place[:, 0]


def peak_moments_of_unloaded(frame: Frame, solution: Solution) -> Floats:
    """(cases, m, 2): the largest major and minor moment of members with no load across them, in closed form."""
    result = []
    for (_, turn, _), (bending, _) in zip(PLANES, planes(frame), strict=True):
        start, end = -solution.end_forces[..., turn], solution.end_forces[..., turn + 6]
        peak = np.maximum(np.abs(start), np.abs(end))
        if solution.is_second_order:
            # In compression the moment is a sine wave, whose crest may lie between the ends.
            angle = np.sqrt(np.maximum(-load_parameter(solution.axial, frame.lengths, bending), 1e-12))
            sine = (end - start * np.cos(angle)) / np.sin(angle)
            peak = np.where(np.arctan2(sine, start) % np.pi < angle, np.hypot(start, sine), peak)
        result.append(peak)
    return np.stack(result, axis=-1)


def shape_of(structure: Structure, displacements: Floats, members: Indices) -> Floats:
    """As `Diagrams.shape`, for some members of a large frame, bent only by the (n, 6) movements of their nodes."""
    frame = structure.frame
    strain = (structure.strain_matrix @ displacements.ravel()).reshape(-1, len(frame.ends))[:, members]
    end_forces = np.einsum(
        "km,mkj->mj", structure.stiffnesses[:, members, 0] * strain, structure.local_strains[members]
    )
    solution = Solution(
        displacements[None], displacements[None], end_forces[None], np.zeros((1, len(members))), np.ones(1, bool)
    )
    return Diagrams(frame.part(members), None, solution, 0).shape()

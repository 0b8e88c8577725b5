"""The forces along many members in every case at once. `Diagrams` gives the same for one case."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from prumo.mechanics.frame import Floats, Frame, Indices
from prumo.mechanics.loads import Loads
from prumo.mechanics.series import integral, load_parameter, planes
from prumo.mechanics.spans import Terms, macaulay_terms
from prumo.mechanics.statics import Solution
from prumo.mechanics.strains import PLANES


class Sweep:
    """`span_factors`, (cases, m, 2), multiply the moment that the loads between the ends cause in each plane."""

    def __init__(self, frame: Frame, loads: Loads, solution: Solution, span_factors: Floats | None = None) -> None:
        self._frame, self._solution, self._span_factors = frame, solution, span_factors
        self._terms = _merged(macaulay_terms(frame, loads.pieces, len(loads.nodal))[0])
        self._weights = loads.weights[: self._terms.action.max(initial=0) + 1]
        self._first_term = np.searchsorted(self._terms.member, np.arange(len(frame.ends) + 1))

    def forces(self, members: Indices, x: Floats) -> list[Floats]:
        """At (rows, stations) places on these members: the six forces of `Diagrams`, each (stations, rows, cases).

        A force that is constant along every member has one station.
        """
        ends = np.ascontiguousarray(self._solution.end_forces[:, members].T)
        terms, along = self._terms_on(members), []
        for axis in range(3):
            own = terms.where(terms.size[:, axis] != 0)
            carried = self._by_case(own, own.integrals(0, x[own.member]), axis, len(x)) if len(own.member) else 0.0
            along.append(ends[axis][None] + carried)
        moments = [self._moment(plane, members, x, ends, terms) for plane in range(2)]
        return [-along[0], along[1], along[2], -ends[3][None], *moments]

    def heights(self, members: Indices, parts: Floats) -> Floats:
        """(stations, rows, cases): how far members rise at these parts of their length. For first order only."""
        frame, solution, terms = self._frame, self._solution, self._terms_on(members)
        at_ends, length = solution.displacements[:, frame.ends[members]], frame.lengths[members, None]
        rises = at_ends[..., 2] + (
            0.0 if frame.arms is None else np.cross(at_ends[..., 3:], frame.arms[members])[..., 2]
        )
        ends, x, t = np.ascontiguousarray(solution.end_forces[:, members].T), length * parts, parts[:, None, None]
        result = rises[..., 0].T * (1 - t) + rises[..., 1].T * t
        for plane, ((across, turn, sign), (bending, shear)) in enumerate(zip(PLANES, planes(frame), strict=True)):
            upright = frame.axes[members, across, 2, None]
            if not upright.any():
                continue
            start, end, own = -sign * ends[turn], sign * ends[turn + 6], terms.where(terms.size[:, across] != 0)
            bow = length**2 / 6 * (start * ((1 - t) ** 3 - (1 - t)) + end * (t**3 - t))
            if len(own.member):
                thrice = own.integrals(3, np.hstack([x, length])[own.member])
                moment = own.integrals(1, length[own.member]) * length[own.member] ** 2 / 6
                shapes = thrice[:, :-1] - thrice[:, -1:] * parts - moment * (parts**3 - parts)
                bow += self._by_case(own, shapes, across, len(members))
            bow /= np.where(bending > 0, bending, np.inf)[members, None]
            if np.isfinite(shear[members]).any():
                bow -= (self._moment(plane, members, x, ends, terms) - start * (1 - t) - end * t) / shear[members, None]
            result += upright * bow
        return np.asarray(result)

    def _terms_on(self, members: Indices) -> Terms:
        """With each term's member given as its row in `members`."""
        first, counts = self._first_term[members], np.diff(self._first_term)[members]
        rows = np.repeat(np.arange(len(members)), counts)
        picked = first[rows] + np.arange(len(rows)) - np.repeat(np.cumsum(counts) - counts, counts)
        terms = self._terms
        return Terms(terms.action[picked], rows, terms.position[picked], terms.order[picked], terms.size[picked])

    def _by_case(self, terms: Terms, shapes: Floats, axis: int, rows: int) -> Floats:
        """From (terms, stations) to (stations, rows, cases)."""
        actions, count = len(self._weights), len(terms.member)
        places = terms.member * actions + terms.action, np.arange(count)
        by_action = np.asarray(csr_array((terms.size[:, axis], places), shape=(rows * actions, count)) @ shapes)
        return np.asarray(by_action.T.reshape(-1, actions) @ self._weights).reshape(shapes.shape[1], rows, -1)

    def _moment(self, plane: int, members: Indices, x: Floats, ends: Floats, terms: Terms) -> Floats:
        (across, turn, sign), length = PLANES[plane], self._frame.lengths[members, None]
        start, end, terms = -sign * ends[turn], sign * ends[turn + 6], terms.where(terms.size[:, across] != 0)
        scale = np.abs(ends[[4, 5, 10, 11]]).max()
        if not len(terms.member) and max(np.abs(start).max(), np.abs(end).max()) <= 1e-12 * scale:
            return np.zeros((1, *start.shape))
        if self._solution.is_second_order:
            rigidity = planes(self._frame)[plane][0][members, None]
            tension = load_parameter(self._solution.axial[:, members].T, length, rigidity) / length**2
            if np.abs(tension * length**2).max() > 1e-9:
                return self._bowed(across, x.T[..., None], length, start, end, terms, tension)
        part = x / length
        moment = (end - start) * part.T[..., None]
        moment += start
        if len(terms.member):
            shapes = terms.integrals(1, np.hstack([x, length])[terms.member])
            span = self._by_case(terms, shapes[:, :-1] - shapes[:, -1:] * part[terms.member], across, len(x))
            moment += span if self._span_factors is None else span * self._span_factors[:, members, plane].T
        return np.asarray(moment)

    def _bowed(
        self, across: int, x: Floats, length: Floats, start: Floats, end: Floats, terms: Terms, tension: Floats
    ) -> Floats:
        """The exact moment of a beam-column, at (stations, rows, 1) places."""
        x = np.concatenate([x, length[None]])
        moment, ramp = start * integral(0, x, tension), integral(1, x, tension)
        for order in np.unique(terms.order).tolist():
            own = terms.where(terms.order == order)
            past = np.maximum(x[:, own.member] - own.position[:, None], 0)
            sizes = own.size[:, across, None] * self._weights[own.action]
            rows, first = np.unique(own.member, return_index=True)
            moment[:, rows] += np.add.reduceat(integral(order + 1, past, tension[own.member]) * sizes, first, axis=1)
        return np.asarray(moment[:-1] + ramp[:-1] * ((end - moment[-1]) / ramp[-1]))


def _merged(terms: Terms) -> Terms:
    """In order of member, with terms that differ only in size added together."""
    order = np.lexsort((terms.position, terms.order, terms.action, terms.member))
    keys: list[Any] = [key[order] for key in (terms.action, terms.member, terms.position, terms.order)]
    is_new = np.ones(len(order), bool)
    is_new[1:] = np.any([np.abs(np.diff(key)) > 1e-12 for key in keys], axis=0)
    first = np.flatnonzero(is_new)
    sizes = np.add.reduceat(terms.size[order], first) if len(first) else terms.size
    return Terms(keys[0][first], keys[1][first], keys[2][first], keys[3][first], sizes)

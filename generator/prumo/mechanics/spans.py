"""What a load does to the member that carries it, taken as simply supported."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce
from math import factorial

import numpy as np
from scipy.sparse import csr_array

from prumo.mechanics.frame import Flags, Floats, Frame, Indices
from prumo.mechanics.loads import Loads, Pieces
from prumo.mechanics.series import integral, load_parameter, planes
from prumo.mechanics.strains import PLANES


def _power(base: Floats, exponent: int) -> Floats:
    """By multiplying, which is several times faster than NumPy's general power."""
    return reduce(np.multiply, [base] * exponent) if exponent else np.ones(base.shape)


@dataclass(frozen=True)
class Terms:
    """Loads as Macaulay terms: from `position` on, a force (order 0), a step (1) or a ramp (2), in local axes."""

    action: Indices
    member: Indices
    position: Floats
    order: Indices
    size: Floats

    def where(self, kept: Flags) -> Terms:
        return Terms(self.action[kept], self.member[kept], self.position[kept], self.order[kept], self.size[kept])

    def integrals(self, times: int, x: Floats, tension: Floats | None = None) -> Floats:
        """Each unit term's shear, integrated `times` more, at (terms, columns) places `x`. `tension` is N/EI."""
        reach = x - self.position[:, None]
        result = np.zeros(reach.shape if tension is None else np.broadcast_shapes(reach.shape, tension.shape))
        for order in range(3):
            rows, power = self.order == order, order + times
            past = np.maximum(reach[rows], 0)
            shape = _power(past, power) / factorial(power) if tension is None else integral(power, past, tension[rows])
            result[rows] = shape * (reach[rows] >= 0)
        return result

    def by_member(self, amounts: Floats, count: int) -> Floats:
        """Adds up (terms, columns) into (members, columns)."""
        terms = np.arange(len(self.member))
        return np.asarray(csr_array((np.ones(len(terms)), (self.member, terms)), shape=(count, len(terms))) @ amounts)

    def by_case(self, amounts: Floats, count: int, weights: Floats) -> Floats:
        """Adds up one amount per term into (members, cases)."""
        by_action = np.bincount(self.member * len(weights) + self.action, amounts, count * len(weights))
        return np.asarray(by_action.reshape(count, -1) @ weights)


def macaulay_terms(frame: Frame, pieces: Pieces, actions: int) -> tuple[Terms, Floats]:
    """Also returns (actions, n, 6): the part of the loads that lies on rigid arms, moved to their nodes."""
    on_arms = np.zeros((actions, *frame.fixed.shape))
    axes, length = frame.axes[pieces.member], frame.lengths[pieces.member]
    if frame.arms is not None:
        first_arm, last_arm = np.einsum("pej,pj->ep", frame.arms[pieces.member], axes[:, 0])
        limits = np.array([0 * length - 1, first_arm, first_arm + length, first_arm + 2 * length - last_arm])
        for end, origin in enumerate((0 * length, first_arm + length - last_arm)):
            force, moment = pieces.clipped(limits[2 * end], limits[2 * end + 1]).resultants()
            turning = np.cross(axes[:, 0], moment - force * origin[:, None])
            np.add.at(on_arms, (pieces.action, frame.ends[pieces.member, end]), np.hstack([force, turning]))
        pieces = pieces.clipped(limits[1], limits[2])
        pieces = replace(pieces, start=pieces.start - first_arm, end=pieces.end - first_arm)

    first, last = (np.einsum("pij,pj->pi", axes, load) for load in (pieces.first, pieces.last))
    is_point = pieces.start == pieces.end
    slope = (last - first) / np.where(is_point, np.inf, pieces.end - pieces.start)[:, None]
    stops = (~is_point & (pieces.end < length))[:, None]
    terms = Terms(
        np.tile(pieces.action, 4),
        np.tile(pieces.member, 4),
        np.minimum(np.concatenate([pieces.start, pieces.start, pieces.end, pieces.end]), np.tile(length, 4)),
        np.concatenate([~is_point, *(np.full(len(length), order) for order in (2, 1, 2))]),
        np.concatenate([first, slope, -last * stops, -slope * stops]),
    )
    return terms.where(np.asarray(terms.size.any(axis=1))), on_arms


def point_load_places(frame: Frame, loads: Loads) -> Floats:
    """(m, k): where a member's flexible length has a point load, or a heavy and short one. Padded with zeros."""
    pieces, first_arm = loads.pieces, 0.0 if frame.arms is None else np.linalg.norm(frame.arms[:, 0], axis=1)[:, None]
    extent, sizes = pieces.end - pieces.start, np.abs(pieces.resultants()[0]).sum(axis=1)
    key = pieces.member * len(loads.nodal) + pieces.action
    is_sharp = (extent == 0) | (
        (extent < frame.lengths[pieces.member] / 6) & (sizes > np.bincount(key, sizes)[key] / 6)
    )
    places = pieces.start[is_sharp, None] + extent[is_sharp, None] * np.linspace(0, 1, 9)
    member, position = np.unique([np.repeat(pieces.member[is_sharp], 9), places.ravel()], axis=1)
    slot = np.arange(len(member)) - np.searchsorted(member, member)
    result = np.zeros((len(frame.ends), slot.max(initial=-1) + 1))
    result[member.astype(int), slot] = position
    return np.maximum(result - first_arm, 0)


def support_forces(frame: Frame, terms: Terms, weights: Floats) -> Floats:
    """(m, 12, cases): the end forces that carry the loads with no end moments."""
    count, length = len(frame.ends), frame.lengths[terms.member, None]
    whole, at_start = terms.integrals(0, length)[:, 0], (terms.integrals(1, length) / length)[:, 0]
    forces = np.zeros((count, 12, weights.shape[1]))
    for axis in np.flatnonzero(terms.size.any(axis=0)):
        forces[:, axis] = -terms.by_case(terms.size[:, axis] * at_start, count, weights)
        forces[:, axis + 6] = -terms.by_case(terms.size[:, axis] * (whole - at_start), count, weights)
    return forces


def free_strains(frame: Frame, terms: Terms, weights: Floats, axial: Floats | None = None) -> Floats:
    """(4, m, cases): the arch and S of each plane that the loads cause alone, under (m, cases) axial forces."""
    count = len(frame.ends)
    result = np.zeros((4, count, weights.shape[1]))
    at_start, at_end = (~frame.released).T[..., None]
    for plane, ((across, _, sign), (bending, _)) in enumerate(zip(PLANES, planes(frame), strict=True)):
        own = terms.where((terms.size[:, across] != 0) & (bending[terms.member] > 0))
        if not len(own.member):
            continue
        length, rigidity = frame.lengths[own.member, None], bending[own.member, None]
        tension = 0 * length if axial is None else load_parameter(axial[own.member], length, rigidity) / length**2
        shear = -own.integrals(1, length, tension) / integral(1, length, tension)
        first = -(shear * integral(3, length, tension) + own.integrals(3, length, tension)) / length
        last = first + shear * integral(2, length, tension) + own.integrals(2, length, tension)
        turns = [sign * own.size[:, across, None] * slope / rigidity for slope in (first, last)]
        start, end = (
            own.by_case(turn[:, 0], count, weights)
            if axial is None
            else own.by_member(turn * weights[own.action], count)
            for turn in turns
        )
        result[2 * plane], result[2 * plane + 1] = (start - end) * at_start * at_end, start * at_start + end * at_end
    return result

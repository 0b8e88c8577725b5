"""Natural periods and mode shapes."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh, qr
from scipy.sparse import csr_array
from scipy.sparse.linalg import LinearOperator, eigsh

from prumo.mechanics.frame import Floats, Frame
from prumo.mechanics.structure import Structure

_LARGEST_DENSE = 200
# Modes found beyond those asked for, so that a repeated period is not cut in two.
_SPARE = 2


@dataclass(frozen=True)
class Modes:
    """
    periods      (modes,) from the longest
    shapes       (modes, n, 6) of unit generalised mass
    mass_shares  (modes, 3) effective mass over the total, along x, along y and turning about the centre of mass
    """

    periods: Floats
    shapes: Floats
    mass_shares: Floats


def lumped_masses(masses: Floats) -> csr_array:
    """The root of the mass matrix, from (n, 6) masses on the nodes' freedoms."""
    freedoms = np.flatnonzero(masses)
    entries = (np.sqrt(masses.ravel()[freedoms]), (freedoms, np.arange(len(freedoms))))
    return csr_array(entries, shape=(masses.size, len(freedoms)))


def modes(structure: Structure, root: csr_array, count: int) -> Modes:
    """The mass matrix is root·rootᵀ, with `root` (6n, masses). There are never more modes than masses."""
    frame, spread = structure.frame, structure.numbering.spread
    moving = csr_array(spread.T @ root)
    can_move = np.flatnonzero(abs(moving).sum(axis=0))
    root, moving, size = csr_array(root[:, can_move]), csr_array(moving[:, can_move]), len(can_move)
    if not size:
        return Modes(np.zeros(0), np.zeros((0, *frame.fixed.shape)), np.zeros((0, 3)))

    def flex(forces: Floats) -> Floats:
        return np.asarray(moving.T @ structure.factor.solve(moving @ forces.reshape(size, -1)))

    wanted = min(count + _SPARE, size)
    if size <= max(_LARGEST_DENSE, 2 * wanted):
        flexibility, vectors = eigh(flex(np.eye(size)), subset_by_index=(size - wanted, size - 1))
    else:
        start = np.random.default_rng(0).normal(size=size)
        flexibility, vectors = eigsh(LinearOperator((size, size), flex, dtype=float), wanted, v0=start, tol=1e-10)
    order = np.argsort(-flexibility)
    order = order[flexibility[order] > 1e-13 * flexibility.max()]
    flexibility, vectors = flexibility[order], vectors[:, order]

    influence = _influence(frame, root)
    vectors = _aligned(flexibility, vectors, influence)[:, :count]
    shapes = spread @ structure.factor.solve(moving @ vectors) / flexibility[:count]
    periods = 2 * np.pi * np.sqrt(flexibility[:count])
    return Modes(periods, shapes.T.reshape(-1, *frame.fixed.shape), (vectors.T @ influence) ** 2)


def _influence(frame: Frame, root: csr_array) -> Floats:
    """(masses, 3): the three rigid movements in plan, orthonormal in the mass."""
    rigid = np.zeros((len(frame.nodes), 6, 3))
    rigid[:, 0, 0] = rigid[:, 1, 1] = rigid[:, 5, 2] = 1
    rigid[:, 0, 2], rigid[:, 1, 2] = -frame.nodes[:, 1], frame.nodes[:, 0]
    influence = np.asarray(root.T @ rigid.reshape(-1, 3))
    for column in range(3):
        influence[:, column] -= influence[:, :column] @ (influence[:, :column].T @ influence[:, column])
        size = np.linalg.norm(influence[:, column])
        influence[:, column] /= size if size > 1e-9 else np.inf
    return influence


def _aligned(flexibility: Floats, vectors: Floats, influence: Floats) -> Floats:
    """Any mix of modes with one period is a mode. The mix taken puts all of x in the first, and of y in the next."""
    starts = np.flatnonzero(-np.diff(flexibility) > 1e-7 * flexibility[1:]) + 1
    for group in np.split(np.arange(len(flexibility)), starts):
        if len(group) > 1:
            vectors[:, group] = vectors[:, group] @ qr(vectors[:, group].T @ influence)[0]
    return vectors

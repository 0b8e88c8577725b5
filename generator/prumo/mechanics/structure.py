"""A frame, assembled and factorised."""

import numpy as np
from scipy.sparse import bsr_array, csr_array, diags_array

from prumo.mechanics import strains
from prumo.mechanics.cholesky import Cholesky, NotPositiveError
from prumo.mechanics.frame import Flags, Floats, Frame, MechanismError
from prumo.mechanics.numbering import number


class Structure:
    """A mechanism is refused here.

    strain_matrix  the strains from the nodes' displacements
    strainer       the strains that can happen at all, `live`, from the unknowns
    stretchable    the members that can take an axial force; a beam in a rigid floor cannot
    """

    def __init__(self, frame: Frame) -> None:
        self.frame, self.numbering = frame, number(frame)
        count, spread = len(frame.ends), self.numbering.spread
        self.local_strains = strains.local_strains(frame)
        self.strain_matrix = strains.strain_matrix(frame, self.local_strains)
        self.stiffnesses = strains.stiffnesses(frame, np.arange(count), np.zeros((count, 1)))[0]

        strainer = csr_array(self.strain_matrix @ spread)
        strainer.data[np.abs(strainer.data) < 1e-12] = 0
        strainer.eliminate_zeros()
        moves = (np.diff(strainer.indptr) > 0).reshape(-1, count)
        self.stretchable = np.flatnonzero(moves[strains.STRETCH] | self._settles_along())
        moves[strains.ELASTIC :] &= np.isin(np.arange(count), self.stretchable)
        self.live = np.flatnonzero(moves)
        self.strainer = csr_array(strainer[self.live])
        self.gatherer = csr_array(self.strainer.T)

        self.springs = np.zeros(frame.fixed.size) if frame.springs is None else frame.springs.ravel()
        self.idle_rotations = self._idle_rotations()
        self.grounding = csr_array(spread.T @ (diags_array(self.springs) + self.idle_rotations) @ spread)
        self.matrix = self.assemble(self.stiffnesses.ravel()[self.live])
        try:
            self.factor = Cholesky(self.matrix, self.numbering.bounds)
        except NotPositiveError as error:
            raise MechanismError(*divmod(int(self.numbering.owners[error.equation]), 6)) from None

    def assemble(self, live_stiffnesses: Floats) -> csr_array:
        return csr_array(self.gatherer @ (diags_array(live_stiffnesses) @ self.strainer) + self.grounding)

    def factorise(self, live_stiffnesses: Floats) -> Cholesky | None:
        """None where the frame is not stable with these stiffnesses."""
        try:
            return Cholesky(self.assemble(live_stiffnesses), self.numbering.bounds)
        except NotPositiveError:
            return None

    def under_axial(self, axial: Floats) -> tuple[Floats, Flags]:
        """(kinds, m, cases) stiffnesses under (m, cases) axial forces, and in which cases a member has buckled."""
        result = np.repeat(self.stiffnesses, axial.shape[1], axis=2)
        result[:, self.stretchable], buckled = strains.stiffnesses(
            self.frame, self.stretchable, axial[self.stretchable]
        )
        return result, np.asarray(buckled.any(axis=0))

    def displace(self, nodal: Floats) -> Floats:
        """(6n, cases) displacements under (6n, cases) loads on the nodes."""
        spread = self.numbering.spread
        return np.asarray(spread @ self.factor.solve(spread.T @ nodal))

    def _settles_along(self) -> Flags:
        """A bar between two supports has no unknowns, yet a settlement can still stretch it."""
        return np.asarray(np.all(np.any(self.frame.fixed[self.frame.ends, :3], axis=2), axis=1))

    def _idle_rotations(self) -> csr_array:
        """Springs for the rotations that no member resists, as at an all-pinned joint. They carry nothing."""
        frame, count = self.frame, len(self.frame.nodes)
        if not frame.released.any():
            return csr_array((6 * count, 6 * count))
        by_node = self.strain_matrix.T @ diags_array(self.stiffnesses.ravel()) @ self.strain_matrix
        by_node = csr_array(by_node + diags_array(self.springs))
        turns = 6 * np.arange(count)[:, None] + np.arange(3, 6)
        blocks = by_node[np.repeat(turns, 3, axis=1).ravel(), np.tile(turns, 3).ravel()].reshape(count, 3, 3)
        free = np.diff(self.numbering.spread.indptr)[turns] > 0
        if frame.floors is not None:
            free[frame.floors >= 0, 2] = False
        scale = np.maximum(np.trace(blocks, axis1=1, axis2=2), 1.0)[:, None, None]
        blocks = blocks * free[:, :, None] * free[:, None, :] + scale * np.eye(3) * ~free[:, None, :]
        stiffness, directions = np.linalg.eigh(blocks)
        idle = directions * (stiffness < 1e-12 * scale[:, 0])[:, None, :]
        springs = np.zeros((count, 6, 6))
        springs[:, 3:, 3:] = scale * idle @ idle.swapaxes(1, 2)
        matrix = csr_array(bsr_array((springs, np.arange(count), np.arange(count + 1))))
        matrix.eliminate_zeros()
        return matrix

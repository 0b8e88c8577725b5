"""Linear static analysis: one factorisation serves any number of load cases."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import bsr_array, csr_array, diags_array

from prumo.mechanics import strains
from prumo.mechanics.cholesky import Cholesky, NotPositiveError
from prumo.mechanics.frame import EquilibriumError, Floats, Frame, MechanismError
from prumo.mechanics.numbering import number

_BALANCE = 1e-6


@dataclass(frozen=True)
class Solution:
    """
    displacements  (cases, n, 6) in global axes
    reactions      (cases, n, 6) of supports and springs on the frame
    end_forces     (cases, m, 12) of the nodes on each member, in its own axes
    """

    displacements: Floats
    reactions: Floats
    end_forces: Floats


class Structure:
    """A frame, assembled and factorised. A mechanism is refused here."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.numbering = number(frame)
        self.local_strains = strains.local_strains(frame)
        self.strain_matrix = strains.strain_matrix(frame, self.local_strains)
        self.stiffnesses = strains.stiffnesses(frame).reshape(-1, 1)
        self.springs = np.zeros(frame.fixed.size) if frame.springs is None else frame.springs.ravel()
        by_node = self.strain_matrix.T @ diags_array(self.stiffnesses[:, 0]) @ self.strain_matrix
        by_node = csr_array(by_node + diags_array(self.springs))
        self.idle_rotations = self._idle_rotations(by_node)
        spread = self.numbering.spread
        self.matrix = csr_array(spread.T @ (by_node + self.idle_rotations) @ spread)
        try:
            self.factor = Cholesky(self.matrix, self.numbering.bounds)
        except NotPositiveError as error:
            raise MechanismError(*divmod(int(self.numbering.owners[error.equation]), 6)) from None

    def solve(self, loads: Floats) -> Solution:
        """`loads` is (cases, n, 6): forces and moments on the nodes."""
        applied = loads.reshape(len(loads), -1).T
        spread = self.numbering.spread
        displacements = spread @ self.factor.solve(spread.T @ applied)
        forces = self.stiffnesses * (self.strain_matrix @ displacements)
        unbalanced = self.strain_matrix.T @ forces - applied
        from_springs = -self.springs[:, None] * displacements
        self._check_balance(unbalanced - from_springs, applied, displacements)
        reactions = np.where(self.frame.fixed.reshape(-1, 1), unbalanced, from_springs)
        by_member = forces.reshape(strains.COUNT, len(self.frame.ends), -1).transpose(1, 2, 0)
        return Solution(
            displacements.T.reshape(loads.shape),
            reactions.T.reshape(loads.shape),
            (by_member @ self.local_strains).swapaxes(0, 1),
        )

    def _idle_rotations(self, by_node: csr_array) -> csr_array:
        """Springs for the rotations that no member resists, as at an all-pinned joint. They carry nothing."""
        frame = self.frame
        if not frame.released.any():
            return csr_array(by_node.shape)
        count = len(frame.nodes)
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

    def _check_balance(self, unbalanced: Floats, applied: Floats, displacements: Floats) -> None:
        allowed = _BALANCE * np.abs(applied).sum(axis=0)
        on_idle = np.abs(self.idle_rotations @ displacements) > allowed
        if on_idle.any():
            raise MechanismError(*divmod(int(on_idle.any(axis=1).argmax()), 6))
        if not (np.abs(self.numbering.spread.T @ unbalanced) <= allowed).all():
            raise EquilibriumError

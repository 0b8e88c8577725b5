"""The six ways in which a member deforms, each with a stiffness of its own.

In these terms the stiffness matrix is Bᵀ·diag(k)·B: B holds the geometry and k the members. The ways are
stretching, twisting and, in each bending plane, an arch (end rotations opposed) and an S (end rotations
alike). A member with one hinge has no arch, and its S is the rotation of the other end.
"""

import numpy as np
from scipy.sparse import csr_array

from prumo.mechanics.frame import Floats, Frame

STRETCH, TWIST, MAJOR_ARCH, MAJOR_S, MINOR_ARCH, MINOR_S = range(6)
COUNT = 6


def local_strains(frame: Frame) -> Floats:
    """(m, 6, 12): each strain from the displacements of the member's ends, in its own axes."""
    strains = np.zeros((len(frame.ends), COUNT, 12))
    strains[:, STRETCH, [0, 6]] = strains[:, TWIST, [3, 9]] = -1, 1
    at_start, at_end = (~frame.released).T.astype(float)
    for arch, s, across, turn, sign in ((MAJOR_ARCH, MAJOR_S, 2, 4, 1), (MINOR_ARCH, MINOR_S, 1, 5, -1)):
        strains[:, arch, turn], strains[:, arch, turn + 6] = at_start * at_end, -at_start * at_end
        strains[:, s, turn], strains[:, s, turn + 6] = at_start, at_end
        chord = sign * (at_start + at_end) / frame.lengths
        strains[:, s, across], strains[:, s, across + 6] = -chord, chord
    return strains


def strain_matrix(frame: Frame, local: Floats) -> csr_array:
    """(strains·m, 6n): the rows of `local` from the nodes' displacements, one kind of strain after another."""
    members, kinds, _ = local.shape
    rows = (local.reshape(members, kinds * 4, 3) @ frame.axes).reshape(members, kinds, 2, 2, 3)
    if frame.arms is not None:
        rows[:, :, :, 1] += np.cross(frame.arms[:, None], rows[:, :, :, 0])
    freedoms = (6 * frame.ends[:, :, None] + np.arange(6)).reshape(members, 12)
    entries = rows.swapaxes(0, 1).ravel()
    layout = (entries, np.tile(freedoms.ravel(), kinds), np.arange(0, entries.size + 1, 12))
    matrix = csr_array(layout, shape=(kinds * members, 6 * len(frame.nodes)))
    matrix.eliminate_zeros()
    return matrix


def stiffnesses(frame: Frame) -> Floats:
    """(6, m): the force that goes with a unit of each strain."""
    rigidities, length = frame.rigidities, frame.lengths
    hinges = frame.released.sum(axis=1)
    result = [
        frame.per_member(rigidities.axial) / length,
        frame.per_member(rigidities.torsional) / length * (hinges == 0),
    ]
    for bending, shear in ((rigidities.major, rigidities.shear_major), (rigidities.minor, rigidities.shear_minor)):
        unit = frame.per_member(bending) / length
        s = 3 / (1 + 12 * unit / (frame.per_member(shear) * length))
        result += [unit * (hinges == 0), unit * np.choose(hinges, [s, 4 * s / (1 + s), 0 * s])]
    return np.array(result)

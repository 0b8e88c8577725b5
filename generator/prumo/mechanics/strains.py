"""The ways in which a member deforms, each with a stiffness of its own.

In these terms the stiffness matrix is Bᵀ·diag(k)·B: B holds the geometry and k the members. The ways are
stretching, twisting and, in each bending plane, an arch (end rotations opposed) and an S (end rotations
alike). A member with one hinge has no arch, and its S is the rotation of the other end.

An axial force changes only k. It softens the arch and the S, which is P-δ, and gives a stiffness to the
tilt of the chord and of any rigid arms, which is P-Δ.
"""

import numpy as np
from scipy.sparse import csr_array

from prumo.mechanics.frame import Flags, Floats, Frame, Indices
from prumo.mechanics.series import CLAMPED_BUCKLING, load_parameter, planes, stumpff

STRETCH, TWIST, MAJOR_ARCH, MAJOR_S, MINOR_ARCH, MINOR_S, MAJOR_TILT, MINOR_TILT = range(8)
ELASTIC = 6

# For major, then minor bending: the local axis of the deflection, that of the rotation, and the sign of
# the rotation that goes with a positive slope.
PLANES = ((2, 4, -1), (1, 5, 1))


def local_strains(frame: Frame) -> Floats:
    """(m, kinds, 12): each strain from the displacements of the member's ends, in its own axes."""
    strains = np.zeros((len(frame.ends), 8 if frame.arms is None else 12, 12))
    strains[:, STRETCH, [0, 6]] = strains[:, TWIST, [3, 9]] = -1, 1
    at_start, at_end = (~frame.released).T.astype(float)
    for plane, (across, turn, sign) in enumerate(PLANES):
        arch, s, tilt = MAJOR_ARCH + 2 * plane, MAJOR_S + 2 * plane, MAJOR_TILT + plane
        strains[:, tilt, across], strains[:, tilt, across + 6] = -sign / frame.lengths, sign / frame.lengths
        strains[:, arch, turn], strains[:, arch, turn + 6] = at_start * at_end, -at_start * at_end
        strains[:, s] = -(at_start + at_end)[:, None] * strains[:, tilt]
        strains[:, s, turn], strains[:, s, turn + 6] = at_start, at_end
        if frame.arms is not None:
            strains[:, 8 + plane, turn] = strains[:, 10 + plane, turn + 6] = 1
    return strains


def strain_matrix(frame: Frame, local: Floats) -> csr_array:
    """(kinds·m, 6n): the rows of `local` from the nodes' displacements, one kind of strain after another."""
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


def stiffnesses(frame: Frame, members: Indices, axial: Floats) -> tuple[Floats, Flags]:
    """For some members under (members, cases) axial forces: the force that goes with a unit of each strain,
    (kinds, members, cases), and whether each member has buckled between its ends."""
    length, hinges = frame.lengths[members, None], frame.released[members].sum(axis=1, keepdims=True)
    result = np.empty((8 if frame.arms is None else 12, *axial.shape))
    result[STRETCH] = frame.per_member(frame.rigidities.axial)[members, None] / length
    result[TWIST] = frame.per_member(frame.rigidities.torsional)[members, None] / length * (hinges == 0)
    has_buckled = np.zeros(axial.shape, bool)
    for plane, (bending, shear) in enumerate(planes(frame)):
        unit = bending[members, None] / length
        z = load_parameter(axial, length, bending[members, None]) / 4
        c1, c2, c3 = (stumpff(order, z) for order in (1, 2, 3))
        arch = (1 + z * c2) / c1
        s = 1 / ((c2 - c3) / c1 + 4 * unit / (shear[members, None] * length))
        has_buckled |= z <= CLAMPED_BUCKLING / 4 * (1 - 1e-11)
        if hinges.any():
            has_buckled |= ((hinges == 1) & (arch + s <= 0)) | ((hinges == 2) & (arch <= 0))
            s = np.choose(hinges, [s, 4 * arch * s / np.where(arch + s == 0, 1, arch + s), 0 * s])
        result[MAJOR_ARCH + 2 * plane], result[MAJOR_S + 2 * plane] = unit * arch * (hinges == 0), unit * s
    result[MAJOR_TILT] = result[MINOR_TILT] = axial * length
    if frame.arms is not None:
        along = np.einsum("mej,mj->em", frame.arms[members], frame.axes[members, 0])
        result[8:10], result[10:12] = axial * along[0, :, None], -axial * along[1, :, None]
    return result, has_buckled

"""The deformed shape between the nodes."""

import numpy as np

from prumo.mechanics.frame import Floats, Frame


def deformed_shape(frame: Frame, displacements: Floats, end_forces: Floats, stations: int = 9) -> Floats:
    """(2, m, stations, 3): points along each member, and how far they move in one load case."""
    along = np.linspace(0, 1, stations)[:, None]
    at_ends = displacements[frame.ends]
    moved = at_ends[..., :3] + (0.0 if frame.arms is None else np.cross(at_ends[..., 3:], frame.arms))
    points, movement = (pair[:, :1] * (1 - along) + pair[:, 1:] * along for pair in (frame.tips, moved))
    from_start, from_end = along * (1 - along) * (2 - along), along * (1 - along**2)
    for rigidity, moment, axis, sign in ((frame.rigidities.major, 4, 2, -1), (frame.rigidities.minor, 5, 1, 1)):
        rigidity = frame.per_member(rigidity)
        flexibility = sign * frame.lengths**2 / (6 * np.where(rigidity > 0, rigidity, np.inf))
        start, end = (flexibility * end_forces[:, [moment, moment + 6]].T)[:, :, None, None]
        movement += (start * from_start - end * from_end) * frame.axes[:, None, axis]
    return np.stack([points, movement])

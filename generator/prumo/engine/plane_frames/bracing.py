"""Cuts a building into plane frames, one per axis."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from prumo.engine.job import DIRECTIONS, Direction, Job
from prumo.engine.layout import Beam, Column, Layout
from prumo.engine.sections import Section
from prumo.mechanics.frame import Frame, Rigidities
from prumo.trace.text import Text

# The modulus of columns and that of beams, by section.
Moduli = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Bracing:
    """The bars on one axis. It resists forces along `direction`, and stands at `offset` across it."""

    name: str
    direction: Direction
    offset: float
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]

    @property
    def column_count(self) -> int:
        return sum(column.storey == 1 for column in self.columns)

    def frame(
        self, layout: Layout, sections: Mapping[str, Section], moduli: Moduli, with_shear: bool
    ) -> tuple[Frame, list[int]]:
        """The frame in its own xz plane, and the left node of each level from 0 up."""
        along = DIRECTIONS.index(self.direction)
        ends, rigidities = [], []
        bars: list[Column | Beam] = [*self.columns, *self.beams]
        for bar in bars:
            section = sections[bar.section]
            if isinstance(bar, Column):
                ends.append([(z, bar.at[along]) for z in layout.span(bar.storey)])
                h_is_in_plane = (bar.angle == 0) == (self.direction == "x")
                modulus, inertia = moduli[bar.section][0], section.major if h_is_in_plane else section.minor
            else:
                ends.append([(layout.elevations[bar.level], point[along]) for point in (bar.start, bar.end)])
                modulus, inertia = moduli[bar.section][1], section.major
            shear = section.shear_rigidity * modulus / section.material.service_modulus.number
            rigidities.append(
                (modulus * section.area.number, modulus * inertia.number, shear if with_shear else np.inf)
            )
        points, numbers = np.unique(np.reshape(ends, (-1, 2)), axis=0, return_inverse=True)
        z, x = points.T
        fixed = np.zeros((len(points), 6), bool)
        feet = (z == z.min()) & np.isin(x, [column.at[along] for column in self.columns if column.storey == 1])
        fixed[feet, : 6 if layout.support == "fixed" else 3] = True
        axial, bending, shear_rigidity = np.transpose(rigidities)
        frame = Frame(
            np.stack([x, 0 * x, z], axis=1),
            numbers.reshape(-1, 2),
            Rigidities(axial, bending, shear_major=shear_rigidity),
            fixed,
            is_plane=True,
        )
        return frame, np.searchsorted(z, layout.elevations).tolist()


def bracing_frames(job: Job, layout: Layout) -> list[Bracing]:
    frames = []
    for direction, axes, across in (("y", layout.axes_x, 0), ("x", layout.axes_y, 1)):
        for name, offset in axes.items():
            columns = tuple(column for column in layout.columns if column.at[across] == offset)
            beams = tuple(beam for beam in layout.beams if beam.start[across] == beam.end[across] == offset)
            if columns and any(beam.level for beam in beams):
                frames.append(Bracing(name, "y" if across == 0 else "x", offset, columns, beams))
                _check_regular(job, layout, frames[-1])
            elif columns:
                job.ledger.warn(
                    Text("Axis {name} has columns but no beams, and was not counted as a frame.", name=name)
                )
        if not any(frame.direction == direction for frame in frames):
            raise job.refusal(("building", "beams"), f"no beams run along {direction}, so no frame braces that way.")
    if len(frames) == 2:
        raise job.refusal(("building", "beams"), "one frame each way cannot stop the floors from turning. Add a third.")
    return frames


def _check_regular(job: Job, layout: Layout, frame: Bracing) -> None:
    """The method loads each level of a frame at one node, so every level must be there, in one piece."""
    along = DIRECTIONS.index(frame.direction)
    for storey in layout.storeys:
        places = [column.at[along] for column in frame.columns if column.storey == storey]
        if not places:
            message = f"the frame on axis {frame.name} has no column in storey {storey}. "
            raise job.refusal(("building", "columns"), message + "The plane-frame method needs frames of full height.")
        spans = [(beam.start[along], beam.end[along]) for beam in frame.beams if beam.level == storey]
        reach = [*places, *(end for span in spans for end in span)]
        if sum(end - start for start, end in spans) < max(reach) - min(reach) - 1e-6:
            message = f"the beams on axis {frame.name} do not join all its columns at level {storey}. "
            raise job.refusal(("building", "beams"), message + "The plane-frame method needs unbroken frames.")

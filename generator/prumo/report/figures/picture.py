"""A project's picture, without lettering, for the cover and the site's index."""

import numpy as np
from matplotlib.figure import Figure

from prumo.engine.results import Results
from prumo.report.figures.axonometric import building_picture
from prumo.report.figures.canvas import BLUE, FAINT, MUTED, style, svg
from prumo.report.figures.drawing import Drawing
from prumo.report.figures.frames import frame_picture


@style()
def picture(results: Results) -> bytes:
    if results.building:
        return svg(building_picture(results.building.layout)).encode()
    return svg(
        frame_picture(results, next(iter(results.frames))) if results.frames else _swayed_levels(results)
    ).encode()


def _swayed_levels(results: Results) -> Figure:
    rows = next(iter(results.project.storeys.values()))
    points = np.array([(0, 0), *((row.displacement / rows[-1].displacement, row.z / rows[-1].z) for row in rows)])
    left, drawing = points * [50, 230] + [60, 8], Drawing(246, 260)
    drawing.lines([[(x, 8), (x, 238)] for x in (60, 150)], FAINT)
    drawing.lines(np.stack([left, left + np.array([90, 0])], axis=1), MUTED)
    drawing.lines([left, left + np.array([90, 0])], BLUE, 1.2)
    return drawing.figure

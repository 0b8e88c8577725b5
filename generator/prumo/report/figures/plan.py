"""The plan of one level."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

from prumo.engine.results import Results
from prumo.report.figures.canvas import BLUE, FAINT, LABEL, MUTED, PAPER, WIDTH, style
from prumo.report.figures.drawing import BUBBLE, Drawing
from prumo.report.language import Language

_MARGIN, _TALLEST = 54.0, 330.0


def rectangle(centre: ArrayLike, length: float, width: float, angle: float) -> NDArray[np.float64]:
    along, across = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
    return np.asarray(centre + corners @ np.array([along * length, across * width]))


@style()
def plan(results: Results, language: Language, level: int) -> Figure:
    layout, values = results.layout, results.record.values
    xs, ys = list(layout.axes_x.values()), list(layout.axes_y.values())
    everything = np.array([*layout.outline, (xs[0], ys[0]), (xs[-1], ys[-1])])
    low, size = everything.min(axis=0), np.ptp(everything, axis=0)
    scale = min((WIDTH - _MARGIN - 34) / size[0], _TALLEST / size[1])
    origin = np.array([(WIDTH + _MARGIN - 34 - size[0] * scale) / 2, _MARGIN - 8])
    (left, bottom), (right, top) = origin, origin + size * scale
    drawing = Drawing(top + 36)

    def page(points: ArrayLike) -> NDArray[np.float64]:
        return np.asarray(origin + (np.asarray(points) - low) * scale)

    def side(section: str, name: str) -> float:
        return values[f"sections.{section}.{name}"].number

    at_x, at_y = [page((x, 0))[0] for x in xs], [page((0, y))[1] for y in ys]
    drawing.shapes([page(layout.outline)], PAPER, FAINT)
    drawing.axis_lines(
        [[(x, bottom - 22), (x, top + 20)] for x in at_x] + [[(left - 22, y), (right + 20, y)] for y in at_y]
    )
    beams = [
        rectangle(
            np.add(beam.start, beam.end) / 2,
            beam.length,
            side(beam.section, "b"),
            np.arctan2(*np.subtract(beam.end, beam.start)[::-1]),
        )
        for beam in layout.beams
        if beam.level == level
    ]
    drawing.shapes(map(page, beams), "white", MUTED)
    columns = [column for column in layout.columns if column.storey == level]
    outlines = [page(rectangle(c.at, side(c.section, "h"), side(c.section, "b"), c.angle)) for c in columns]
    drawing.shapes(outlines, BLUE)
    taken = [(*outline.min(axis=0), *outline.max(axis=0)) for outline in outlines]
    for column, outline in zip(columns, outlines, strict=True):
        x, y = np.maximum(outline.max(axis=0), page(column.at) + 0.12 * scale) + 1.5
        box = (x, y, x + 4.4 * len(column.name), y + 6)
        if not any(box[0] < o[2] and o[0] < box[2] and box[1] < o[3] and o[1] < box[3] for o in taken):
            taken.append(box)
            drawing.text(x, y + 3, column.name, align="left", size=LABEL - 1, color=BLUE)

    drawing.bubbles(list(layout.axes_x), [(x, top + 20 + BUBBLE) for x in at_x])
    drawing.bubbles(list(layout.axes_y), [(right + 20 + BUBBLE, y) for y in at_y])
    (west, east), (south, north) = layout.bounds
    drawing.dimensions(dict(zip(xs, at_x, strict=True)), bottom - 22, language)
    drawing.dimensions({x: page((x, 0))[0] for x in (west, east)}, bottom - 38, language)
    drawing.dimensions(dict(zip(ys, at_y, strict=True)), left - 22, language, vertical=True)
    drawing.dimensions({y: page((0, y))[1] for y in (south, north)}, left - 38, language, vertical=True)
    corner = (left - 44, bottom - 42)
    for name, step in (("X", np.array([1, 0])), ("Y", np.array([0, 1]))):
        drawing.arrow(corner, tuple(corner + 18 * step), MUTED)
        drawing.text(corner[0] + 24 * step[0], corner[1] + 24 * step[1], name, color=MUTED)
    return drawing.figure

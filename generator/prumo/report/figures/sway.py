"""How the building sways."""

import math

import numpy as np
from matplotlib.figure import Figure

from prumo.engine.results import Results
from prumo.report.figures.canvas import FAINT, MUTED, RED, charts, figures_of, new_figure, style, words
from prumo.report.figures.drawing import Drawing
from prumo.report.figures.elevations import side_by_side, supports
from prumo.report.figures.wind import DIRECTION_STYLES
from prumo.report.language import Language
from prumo.trace.text import Text


def _round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(number))
    return max(step for step in (1, 2, 5) if step * decade <= number * (1 + 1e-9)) * decade


@style()
def deformed_shapes(results: Results, language: Language) -> Figure:
    layout = results.layout
    height = layout.elevations[-1] + layout.depth
    shapes = {direction: each.shape for direction, each in results.stability.items()}
    times = _round_down(0.16 * height / max(np.abs(shape.movement).max() for shape in shapes.values()))
    moved = {d: (shape.points + times * shape.movement)[..., ::2] for d, shape in shapes.items()}
    lefts = {d: min(shape.points[..., 0].min(), moved[d][..., 0].min()) for d, shape in shapes.items()}
    scale, starts = side_by_side([moved[d][..., 0].max() - lefts[d] for d in shapes], height * 1.2, 0, 70)
    drawing = Drawing(height * scale + 56)
    for (direction, shape), start in zip(shapes.items(), starts, strict=True):
        origin = np.array([start - lefts[direction] * scale, 36 + layout.depth * scale])
        still, bent = origin + shape.points[:, [0, -1], ::2] * scale, origin + moved[direction] * scale
        colour = DIRECTION_STYLES[direction][0]
        drawing.lines(still, FAINT, 0.7)
        drawing.lines(bent, colour, 1.1)
        supports(drawing, still[np.isclose(still[:, 0, 1], 36), 0], layout.support)
        middle = (still[..., 0].min() + still[..., 0].max()) / 2
        drawing.text(
            middle,
            18,
            words(Text("Direction {direction}, {name}", direction=direction.upper(), name=shape.name), language),
        )
        caption = Text(
            "{name}, magnified {times} times", name=results.stability[direction].governing, times=float(times)
        )
        drawing.text(middle, 7, words(caption, language), color=MUTED)
        top = shape.points[..., 2] == shape.points[..., 2].max()
        sway = figures_of(shape.movement[top][np.argmin(shape.points[top][:, 0]), 0] * 1000, language)
        drawing.text(
            (bent[top][:, 0].min() + bent[top][:, 0].max()) / 2, bent[..., 1].max() + 9, f"{sway} mm", color=colour
        )
    return drawing.figure


@style()
def drift(results: Results, language: Language) -> Figure:
    layout, values = results.layout, results.record.values
    figure = new_figure(min(max(17.0 * len(layout.storeys), 110), 260) + 70)
    sway, storeys = charts(figure, 2, language, "z (m)", legend=True)
    edges = np.repeat(layout.elevations, 2)[1:-1]

    def by_storey(pattern: str) -> np.ndarray:
        return np.repeat([values[pattern.format(k)].shown for k in layout.storeys], 2)

    for direction, (colour, marker) in DIRECTION_STYLES.items():
        at_levels = [values.get(f"drift.{direction}.levels.{k}.sway") for k in range(len(layout.elevations))]
        name = words(Text("Wind along {direction}", direction=direction.upper()), language)
        sway.plot([u.shown if u else 0 for u in at_levels], layout.elevations, color=colour, marker=marker, label=name)
        drifts = by_storey(f"drift.{direction}.storeys.{{}}.drift")
        storeys.plot(drifts, edges, color=colour)
        storeys.plot(drifts[::2], edges.reshape(-1, 2).mean(axis=1), marker, color=colour)
    limit = values["drift.top_limit"].shown
    sway.plot([limit, limit], [0, edges[-1]], "--", color=RED, linewidth=0.9, label=words(Text("Limit"), language))
    storeys.plot(by_storey("drift.storeys.{}.limit"), edges, "--", color=RED, linewidth=0.9)
    for axes, title, symbol in ((sway, Text("Sway of the level"), "u"), (storeys, Text("Storey drift"), "Δu")):
        axes.set(xlim=(0, None), ylim=(0, edges[-1] * 1.03), title=words(title, language), xlabel=f"{symbol} (mm)")
        axes.grid(axis="x", color=FAINT, linewidth=0.4)
    figure.legend(loc="lower center", ncols=3, borderaxespad=0)
    return figure

"""The style that all figures share, and their SVG."""

import io
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator

from prumo.report.language import Language
from prumo.report.phrases import Phrases, plain
from prumo.resources import static_files
from prumo.trace.rounding import rounded
from prumo.trace.text import Text

INK, MUTED, FAINT, PAPER = "#1d2530", "#5b6572", "#c5cbd3", "#f1f3f6"
BLUE, OCHRE, RED, GREEN, WALL = "#1f4e79", "#a86a12", "#a3281c", "#1c6340", "#b9cce0"

# In points: the text block of an A4 page, and the size of a label.
WIDTH = 453.0
LABEL = 8.0

_STYLE: dict[Any, Any] = {
    "font.family": "Prumo Sans",
    "font.size": LABEL,
    "text.color": INK,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "prumo",
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": LABEL + 0.5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3,
}


@cache
def _load_font() -> None:
    fontManager.addfont(static_files()["fonts/PrumoSans-Regular.ttf"])


@contextmanager
def style() -> Iterator[None]:
    """Also a decorator. A user's matplotlibrc must not change a memorial."""
    _load_font()
    with matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        matplotlib.rcParams.update(
            {key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key != "backend"}
        )
        matplotlib.rcParams.update(_STYLE)
        yield


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """One unit of the figure's own coordinates is one point."""
    return Figure(figsize=(width / 72, height / 72), dpi=72)


def words(text: Text, language: Language) -> str:
    return plain(Phrases(language).say(text))


def figures_of(number: float, language: Language) -> str:
    return language.number(rounded(number))


def charts(figure: Figure, count: int, language: Language, y_label: str, legend: bool = False) -> list[Axes]:
    """Charts side by side, on one vertical scale, with room under them for a legend if asked."""
    width, height = figure.bbox.size
    left, gap, bottom, top = 36, 22, 50 if legend else 32, 20
    each = (width - left - 8 - gap * (count - 1)) / count
    panels: list[Axes] = []
    for index in range(count):
        box = ((left + index * (each + gap)) / width, bottom / height, each / width, 1 - (bottom + top) / height)
        axes = figure.add_axes(box, sharey=panels[0] if panels else None)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda number, _: figures_of(number, language)))
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axes.tick_params(labelleft=not index, length=2.5, width=0.6)
        panels.append(axes)
    panels[0].set_ylabel(y_label)
    return panels


def chart(figure: Figure, box: tuple[float, ...], language: Language, x: str, y: str) -> Axes:
    """`box` is in points."""
    left, bottom, width, height = np.divide(box, np.tile(figure.bbox.size, 2))
    axes = figure.add_axes((left, bottom, width, height), xlabel=x, ylabel=y)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(lambda number, _: figures_of(number, language)))
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.tick_params(length=2.5, width=0.6)
    return axes


def spaced(places: Sequence[float], least_gap: float) -> list[int]:
    """The indices of the places that can have a label: both ends if they fit, and none too near another."""
    kept = [0]
    for index, place in enumerate(places):
        is_clear_of_last = index == len(places) - 1 or abs(places[-1] - place) >= least_gap
        if abs(place - places[kept[-1]]) >= least_gap and is_clear_of_last:
            kept.append(index)
    return kept


def path_of(lines: Iterable[Any], closed: bool = False) -> Path:
    """Many lines as one path, which is far cheaper to write and to lay out than one element each."""
    vertices: list[Any] = []
    codes = []
    for line in lines:
        vertices += [*line, line[0]] if closed else list(line)
        codes += [Path.MOVETO, *[Path.LINETO] * (len(line) - 1), *[Path.CLOSEPOLY] * closed]
    return Path(vertices or [(0, 0)], codes or [Path.MOVETO])


@style()
def svg(figure: Figure) -> str:
    output = io.StringIO()
    figure.patch.set_visible(False)
    FigureCanvasSVG(figure).print_figure(
        output, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
    )
    text = output.getvalue()
    text = re.sub(r"<defs>\s*<style.*?</style>\s*</defs>|<!--.*?-->", "", text[text.index("<svg") :], flags=re.DOTALL)
    # Sub-point digits, indentation and ids that nothing uses are most of the file.
    text = re.sub(r' id="(?![mp][0-9a-f]{10}")[^"]*"', "", text)
    text = re.sub(r"<[^>]+>", lambda tag: re.sub(r"(\.\d\d)\d+", r"\1", " ".join(tag[0].split())), text)
    return re.sub(r">\s+<", "><", text).replace("<svg ", '<svg stroke-linejoin="round" ', 1)


def inline_svg(figure: Figure, anchor: str, description: str) -> Markup:
    """For a page that holds several, whose ids must not clash."""
    text = re.sub(r'(id="|url\(#|href="#)([mp][0-9a-f]{10})', rf"\1{anchor}-\2", svg(figure))
    return Markup(text).replace(Markup("<svg "), Markup('<svg role="img" aria-label="{}" ').format(description), 1)

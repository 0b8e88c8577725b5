"""Scale drawings: lines, labels, axis bubbles and dimensions, placed in points."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from matplotlib.patches import Circle, PathPatch
from matplotlib.transforms import IdentityTransform

from prumo.report.figures.canvas import FAINT, INK, LABEL, MUTED, WIDTH, figures_of, new_figure, path_of, spaced
from prumo.report.language import Language

BUBBLE = 6.5
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.2}
AROUND = ((1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (1, 0), (0, -1), (-1, 0))


class Drawing:
    """What is added later lies on top."""

    def __init__(self, height: float, width: float = WIDTH) -> None:
        self.figure = new_figure(height, width)
        self.backs_labels = False
        self._taken: list[tuple[float, float, float, float]] = []

    def _add(self, artist: Any) -> None:
        artist.set(transform=IdentityTransform(), zorder=len(self.figure.artists), snap=False)
        self.figure.add_artist(artist)

    def lines(self, lines: Iterable[Any], colour: str = INK, width: float = 0.6, dashes: Any = "solid") -> None:
        self._add(PathPatch(path_of(lines), fill=False, edgecolor=colour, linewidth=width, linestyle=dashes))

    def shapes(self, outlines: Iterable[Any], fill: str, edge: str = "none", alpha: float | None = None) -> None:
        self._add(PathPatch(path_of(outlines, closed=True), facecolor=fill, edgecolor=edge, linewidth=0.5, alpha=alpha))

    def text(self, x: float, y: float, text: str, *, align: str = "center", **style: Any) -> None:
        """Centred on `y`, by the height of a digit."""
        size = style.setdefault("size", LABEL)
        if style.get("rotation"):
            x, style["rotation_mode"] = x + 0.33 * size, "anchor"
        else:
            y -= 0.33 * size
        width, height = self.figure.bbox.size
        self.figure.text(x / width, y / height, text, ha=align, va="baseline", zorder=10**6, **style)

    def reserve(self, points: Any) -> None:
        """Keeps labels off the box round these points."""
        xs, ys = zip(*points, strict=True)
        self._taken.append((min(xs), min(ys), max(xs), max(ys)))

    def claim(self, box: tuple[float, float, float, float]) -> bool:
        """Reserves a box, if it is on the page and free."""
        is_inside = min(box[:2]) >= 0 and box[2] <= self.figure.bbox.width and box[3] <= self.figure.bbox.height
        if not is_inside or any(
            box[0] < o[2] and o[0] < box[2] and box[1] < o[3] and o[1] < box[3] for o in self._taken
        ):
            return False
        self._taken.append(box)
        return True

    def label(self, at: Any, text: str, towards: Iterable[Any], colour: str = INK) -> None:
        """Beside a point, in the first of the directions where it fits. Where none does, it is left out."""
        half_width, half_height = 1.9 * len(text) + 1, 3.8
        for dx, dy in towards:
            size = max(abs(dx), abs(dy)) or 1
            x, y = at[0] + dx / size * (half_width + 1.5), at[1] + dy / size * (half_height + 1.5)
            if self.claim((x - half_width, y - half_height, x + half_width, y + half_height)):
                self.text(x, y, text, size=LABEL - 1, color=colour, bbox=_BACKING if self.backs_labels else None)
                return

    def arrow(self, tail: tuple[float, float], tip: tuple[float, float], colour: str, width: float = 1.2) -> None:
        along = complex(*tip) - complex(*tail)
        head = [
            complex(*tip) + along / abs(along) * corner * (width / 1.2) ** 0.5 for corner in (0, -6 + 2.2j, -6 - 2.2j)
        ]
        neck = (head[1] + head[2]) / 2
        self.lines([[tail, (neck.real, neck.imag)]], colour, width)
        self.shapes([[(corner.real, corner.imag) for corner in head]], colour)

    def bubbles(self, names: Sequence[str], centres: Sequence[tuple[float, float]]) -> None:
        distances = [abs(complex(*centre) - complex(*centres[0])) for centre in centres]
        for index in spaced(distances, 2 * BUBBLE + 1):
            self._add(Circle(centres[index], BUBBLE, facecolor="white", edgecolor=MUTED, linewidth=0.5))
            self.text(*centres[index], names[index], size=LABEL - 0.5)

    def axis_lines(self, lines: Iterable[Any]) -> None:
        self.lines(lines, FAINT, 0.5, (0, (10, 3, 2, 3)))

    def dimensions(self, marks: Mapping[float, float], at: float, language: Language, vertical: bool = False) -> None:
        """A chain of dimensions. `marks` maps each coordinate, in m, to its place on the page."""

        def point(along: float, across: float) -> tuple[float, float]:
            return (at - across, along) if vertical else (along, at + across)

        places = list(marks.values())
        ticks = [[point(place - 2, -2), point(place + 2, 2)] for place in places]
        self.lines([[point(places[0], 0), point(places[-1], 0)], *ticks], MUTED, 0.5)
        for (start, first), (end, second) in pairwise(marks.items()):
            label = figures_of(round(end - start, 6), language)
            if abs(second - first) > 3.6 * len(label) + 2:
                self.text(
                    *point((first + second) / 2, 5.5), label, size=LABEL - 0.5, color=MUTED, rotation=90 * vertical
                )

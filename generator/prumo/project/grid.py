"""The names of a building's axes, of their crossings and of its levels."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from prumo.errors import suggest

Crossing = tuple[int, int]


@dataclass(frozen=True)
class Grid:
    """Axes at given x are named 1, 2, 3...; those at given y, A, B, C... A crossing is (index in x, in y)."""

    count_x: int
    count_y: int

    @cached_property
    def names_x(self) -> list[str]:
        return [str(index + 1) for index in range(self.count_x)]

    @cached_property
    def names_y(self) -> list[str]:
        letters = [chr(code) for code in range(ord("A"), ord("Z") + 1)]
        return [*letters, *(first + second for first in letters for second in letters)][: self.count_y]

    def name(self, crossing: Crossing) -> str:
        return self.names_y[crossing[1]] + self.names_x[crossing[0]]

    @cached_property
    def crossings(self) -> dict[str, Crossing]:
        return {self.name((i, j)): (i, j) for j in range(self.count_y) for i in range(self.count_x)}

    @cached_property
    def axes(self) -> dict[str, list[Crossing]]:
        along_y = {name: [(i, j) for j in range(self.count_y)] for i, name in enumerate(self.names_x)}
        along_x = {name: [(i, j) for i in range(self.count_x)] for j, name in enumerate(self.names_y)}
        return along_y | along_x

    def points(self, place: str) -> list[Crossing]:
        """ "all", an axis ("B") or a crossing ("B2")."""
        if place == "all":
            return list(self.crossings.values())
        if place in self.axes:
            return self.axes[place]
        if place in self.crossings:
            return [self.crossings[place]]
        raise ValueError(f'there is no "{place}" on the grid. {self._advice(place)}')

    def lines(self, place: str) -> list[list[Crossing]]:
        """ "all", the axes that run along "x" or "y", one axis ("B") or a stretch of one ("B2-B4")."""
        groups = {"all": list(self.axes), "x": self.names_y, "y": self.names_x}
        if place in groups or place in self.axes:
            return [self.axes[name] for name in groups.get(place, [place])]
        ends = [self.crossings.get(name.strip()) for name in place.split("-")]
        for axis in self.axes.values() if len(set(ends)) == len(ends) == 2 else ():
            if ends[0] in axis and ends[1] in axis:
                first, last = sorted(axis.index(end) for end in ends if end)
                return [axis[first : last + 1]]
        raise ValueError(
            f'"{place}" is not "all", "x", "y", an axis, or a stretch of one such as "A1-A2". {self._advice("")}'
        )

    def _advice(self, place: str) -> str:
        swapped = re.sub(r"^(\d+)(\D+)$", r"\2\1", place).upper()
        if swapped in self.crossings:
            return suggest(swapped, [swapped])
        return f"The axes are 1 to {self.count_x} and A to {self.names_y[-1]}."


def read_levels(given: object, lowest: int, top: int) -> tuple[int, ...]:
    """ "all" (from 1 up), "top", 3, "1-4, 7", "5-top" or a list of those."""
    levels: set[int] = set()
    for part in ",".join(map(str, given if isinstance(given, list) else [given])).split(","):
        text = part.lower().replace("all", "1-top").replace("top", str(top)).replace("–", "-")
        if not re.fullmatch(r"\s*[0-9]{1,4}\s*(-\s*[0-9]{1,4}\s*)?", text):
            raise ValueError(f'"{part.strip()}" names no level. Write "all", "top", 3 or "1-4, 7".')
        ends = [int(end) for end in text.split("-")]
        if any(first > last for first, last in pairwise([lowest, *ends, top])):
            raise ValueError(f'"{part.strip()}" is not within {lowest} to {top}, lowest first.')
        levels.update(range(ends[0], ends[-1] + 1))
    return tuple(sorted(levels))

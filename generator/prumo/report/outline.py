"""Numbers the chapters, sections, equations, tables and figures in the order in which they are written."""

from collections import Counter
from dataclasses import dataclass

from markupsafe import Markup


@dataclass(frozen=True)
class Section:
    anchor: str
    number: str
    title: Markup


class Outline:
    def __init__(self) -> None:
        self.sections: list[Section] = []
        self._counts: Counter[str] = Counter()
        self._anchors: set[str] = set()

    @property
    def current(self) -> Section:
        return self.sections[-1]

    def next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def unique(self, anchor: str) -> str:
        candidates = (anchor, *(f"{anchor}-{n}" for n in range(2, len(self._anchors) + 3)))
        free = next(candidate for candidate in candidates if candidate not in self._anchors)
        self._anchors.add(free)
        return free

    def open_chapter(self, key: str, title: Markup, is_appendix: bool) -> Section:
        number = chr(ord("A") - 1 + self.next("appendix")) if is_appendix else str(self.next("chapter"))
        self._counts["section"] = 0
        self.sections = [Section(self.unique(key), number, title)]
        return self.current

    def open_section(self, name: str, title: Markup) -> Section:
        chapter = self.sections[0]
        number = f"{chapter.number}.{self.next('section')}"
        self.sections.append(Section(self.unique(f"{chapter.anchor}-{name}"), number, title))
        return self.current

"""text/*.md: the engineer's own words, which may cite live values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from prumo.errors import InputError, Problem
from prumo.project.files import files_in, read_text

CITATION = re.compile(r"\{\{\s{0,9}(.{0,200}?)\s{0,9}\}\}")
_LARGEST = 500_000

Position = Literal["before", "after", "whole"]
_POSITIONS: dict[str, Position] = {"before": "before", "after": "after"}


@dataclass(frozen=True)
class Prose:
    """`wind.before.md` and `wind.after.md` go with the chapter `wind`; `wind.md` is that chapter."""

    file: str
    chapter: str
    position: Position
    text: str

    def citations(self) -> Iterator[str]:
        return (match[1] for match in CITATION.finditer(self.text))

    def problem(self, near: str, message: str) -> Problem:
        """A fault on the first line that holds `near`."""
        return Problem(message.strip(), self.file, self.text.count("\n", 0, max(self.text.find(near), 0)) + 1)


def load_prose(folder: Path) -> tuple[Prose, ...]:
    pieces, problems = [], []
    for path in files_in(folder):
        if path.suffix.lower() == ".md":
            chapter, _, suffix = path.stem.rpartition(".")
            position = _POSITIONS.get(suffix.lower(), "whole")
            text = re.sub("(?m)^(#+|[-*]|[0-9]+[.])\u00a0", r"\1 ", read_text(path, _LARGEST))
            prose = Prose(str(path), path.stem if position == "whole" else chapter, position, text)
            if unclosed := re.search(r"\{\{.*", CITATION.sub("", prose.text)):
                problems.append(
                    prose.problem(unclosed[0][:12], "a value is cited as {{ id }}, closed on the same line.")
                )
            pieces.append(prose)
        elif path.suffix.lower() in (".txt", ".markdown", ".docx"):
            problems.append(Problem("Prumo does not read this file. Prose is Markdown, ending in .md.", str(path)))
    if problems:
        raise InputError(*problems)
    return tuple(pieces)

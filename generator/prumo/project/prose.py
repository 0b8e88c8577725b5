"""text/*.md: the engineer's own words, which may cite live values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from prumo.errors import Problem
from prumo.project.files import files_in, read_text

CITATION = re.compile(r"\{\{\s*(.*?)\s*\}\}")


@dataclass(frozen=True)
class Prose:
    """`wind.before.md` and `wind.after.md` go with the chapter `wind`; `wind.md` is that chapter."""

    file: str
    chapter: str
    position: Literal["before", "after", "whole"]
    text: str

    def citations(self) -> Iterator[str]:
        return (match[1] for match in CITATION.finditer(self.text))

    def problem(self, near: str, message: str) -> Problem:
        """A fault on the first line that holds `near`."""
        return Problem(message.strip(), self.file, self.text.count("\n", 0, max(self.text.find(near), 0)) + 1)


def load_prose(folder: Path) -> tuple[Prose, ...]:
    pieces = []
    for path in files_in(folder):
        if path.suffix.lower() == ".md":
            chapter, _, suffix = path.stem.rpartition(".")
            if suffix in ("before", "after"):
                pieces.append(Prose(str(path), chapter, "before" if suffix == "before" else "after", read_text(path)))
            else:
                pieces.append(Prose(str(path), path.stem, "whole", read_text(path)))
    return tuple(pieces)

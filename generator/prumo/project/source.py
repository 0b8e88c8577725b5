"""A TOML document that knows where each of its keys was written."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from prumo.errors import InputError, Problem
from prumo.project.files import read_text
from prumo.project.mending import DEEPEST, decimal_commas, mended, too_deep
from prumo.project.toml_lines import KeyPath, key_lines

Place = tuple[str, int | None]

_MOST_SYNTAX_ERRORS, _LONGEST_REREAD = 20, 200_000
_DECIMAL_COMMA = (
    '{0} in this list is ambiguous: it reads as two numbers, or as one with a decimal comma. For one, write "{0}" in '
    "quotes, or use a point; for two, put a space after the comma."
)
_SIMPLE_PAIR = re.compile(r"([\w.-]+\s*=)(.*)")


@dataclass(frozen=True)
class Source:
    """`syntax_errors` are lines that could not be read. Each stands in `data` as an empty string."""

    file: str
    data: Mapping[str, Any]
    places: Mapping[KeyPath, Place]
    syntax_errors: tuple[Problem, ...] = ()

    def problem(self, path: KeyPath, message: str) -> Problem:
        written = next((path[:n] for n in range(len(path), 0, -1) if path[:n] in self.places), ())
        file, line = self.places.get(written, (self.file, 1))
        return Problem(message.strip(), file, line, dotted(path))

    def over(self, other: Source, table: str) -> Source:
        """This document, with what it lacks taken from a table of the other."""
        inherited = {path[1:]: place for path, place in other.places.items() if path[0] == table}
        inherited.pop((), None)
        data = _merged(other.data.get(table, {}), self.data)
        return Source(self.file, data, {**inherited, **self.places}, self.syntax_errors)


class MayBeThousands(float):
    """A bare number such as 1.250, which TOML reads as 1.25 and a Brazilian as 1250."""


def _number(text: str) -> float:
    return MayBeThousands(text) if re.fullmatch(r"[-+]?[1-9][0-9]{0,2}\.[0-9]{2}0", text) else float(text)


def dotted(path: KeyPath) -> str:
    """List items count from 1, as they do in ids."""
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in path)


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = {**over, **{key: value for key, value in under.items() if key not in over}}
    for key in under.keys() & over.keys():
        if isinstance(under[key], dict) and isinstance(over[key], dict):
            merged[key] = _merged(under[key], over[key])
    return merged


def read_source(path: Path) -> Source:
    """An optional file that is not there is an empty document."""
    file = str(path)
    text = read_text(path) if path.exists() else ""
    if line := too_deep(text):
        raise InputError(Problem(f"a key is nested over the limit of {DEEPEST} levels.", file, line))
    lines, is_mended = text.split("\n"), False
    errors: list[Problem] = []
    while len(errors) < _MOST_SYNTAX_ERRORS:
        text = "\n".join(lines)
        try:
            data = tomllib.loads(text, parse_float=_number)
            places: dict[KeyPath, Place] = {key: (file, line) for key, line in key_lines(text).items()}
            if max(map(len, places), default=0) > DEEPEST:
                raise RecursionError
            errors += islice((Problem(_DECIMAL_COMMA.format(each), file, n) for n, each in decimal_commas(text)), 20)
            return Source(file, data, places, tuple(errors))
        except (RecursionError, ValueError) as error:
            if not isinstance(error, tomllib.TOMLDecodeError):
                raise InputError(
                    Problem(f"is nested too deeply (the limit is {DEEPEST}), or holds too long a number.", file)
                ) from None
            if not is_mended:
                lines, is_mended = mended(text).split("\n"), True
                continue
            problem = _syntax_problem(str(error), file, lines)
            if errors and errors[-1].line == problem.line:
                break
            errors.append(problem)
            if len(text) > _LONGEST_REREAD or not _blank_out(lines, problem):
                break
    raise InputError(*errors)


def _syntax_problem(message: str, file: str, lines: list[str]) -> Problem:
    position = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", message)
    number = int(position[1]) if position and position[1] else len(lines)
    line = lines[number - 1].partition("#")[0]
    hints = {
        "[“”‘’]": 'Use straight quotes ("), not curly ones.',
        r"^[^=\"']*[^\W -~]": 'A name with accents needs quotes, as in [actions."ação"].',
        r'"[^"]*\\': "In double quotes a backslash is an escape. Write a path with /.",
        r"\d;": "Items are separated by commas, and a decimal comma needs quotes.",
        r"=\s*-?\d+,\d+": 'A bare number takes a decimal point (2.5); a comma needs quotes ("2,5 m").',
        r"=\s*-?[\d.]+\s*[^\W\d_eE]": 'A number with a unit needs quotes, as in "20 cm".',
        r"=\s*\d+/\d+/\d+": "Write a date as 2026-03-31.",
        r"=\s*(?!true|false)[^\W\d]": "Text needs quotes.",
    }
    hint = next((hint for pattern, hint in hints.items() if re.search(pattern, line)), "")
    if "overwrite" in message or "twice" in message or "Duplicate" in message:
        hint = "A key or a table can only be given once."
    cause = message[: position.start()] if position else message
    pair = _SIMPLE_PAIR.match(line)
    key = pair[1].rstrip("= \t") if pair else ""
    return Problem(f"not valid TOML ({cause[0].lower()}{cause[1:]}). {hint}".strip(), file, number, key)


def _blank_out(lines: list[str], problem: Problem) -> bool:
    """Empties a faulty `key = value` that stands alone on its line, so that the rest can still be read."""
    index = (problem.line or 1) - 1
    pair = _SIMPLE_PAIR.match(lines[index])
    if not pair or pair[2].count("[") != pair[2].count("]") or '"""' in pair[2]:
        return False
    lines[index] = f'{pair[1]} ""'
    return True

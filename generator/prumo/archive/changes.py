"""What differs between two states of a project: inputs, verdicts and results."""

import json
import math
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import Any

from prumo.archive.records import Change, Changes
from prumo.errors import InputError, Problem
from prumo.project.bundle import OWN
from prumo.project.files import decoded, digest
from prumo.project.schema.fields import read_value

WORKING_COPY = "working copy"
# Another computer's arithmetic differs by less than this.
_RELATIVE, _ABSOLUTE = 1e-6, 1e-9
_MOST_LINES = 3000


@dataclass(frozen=True)
class Snapshot:
    """`inputs` are a bundle; `values` have a number and its unit."""

    name: str
    inputs: Mapping[str, bytes]
    values: Mapping[str, tuple[float, str]]
    verdicts: Mapping[str, str]

    @classmethod
    def of(cls, name: str, inputs: Mapping[str, bytes], results: Mapping[str, Any]) -> "Snapshot":
        values = {id: (float(each["value"]), str(each["unit"])) for id, each in results["values"].items()}
        return cls(name, inputs, values, {id: str(each["verdict"]) for id, each in results["checks"].items()})

    @classmethod
    def of_json(cls, name: str, inputs: Mapping[str, bytes], results: bytes, where: str) -> "Snapshot":
        try:
            return cls.of(name, inputs, json.loads(results))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError):
            raise InputError(Problem("its results cannot be read.", where)) from None


def compare(old: Snapshot, new: Snapshot) -> Changes:
    verdicts = (Change(id, a, b) for id, a, b in _paired(old.verdicts, new.verdicts) if a != b)
    values = [
        Change(id, a and a[0], b and b[0], a and b and _relative(a[0], b[0]), (a or b)[1])
        for id, a, b in _paired(old.values, new.values)
        if not (a and b and math.isclose(a[0], b[0], rel_tol=_RELATIVE, abs_tol=_ABSOLUTE))
    ]
    values.sort(key=lambda each: (each.relative is None, -round(abs(each.relative or 0), 9)))
    inputs = (each for name, a, b in _paired(old.inputs, new.inputs) if a != b for each in _in_a_file(name, a, b))
    return Changes(old.name, new.name, tuple(inputs), tuple(verdicts), tuple(values))


def general_first(changes: Iterable[Change]) -> list[Change]:
    """Short ids are the headline figures, and long ones their steps."""
    return sorted(changes, key=lambda each: each.name.count("."))


def _paired(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any]]:
    return ((key, old.get(key), new.get(key)) for key in {**old, **new})


def _relative(old: float, new: float) -> float | None:
    return (new - old) / abs(old) if abs(old) > _ABSOLUTE else None


def _in_a_file(path: str, old: bytes | None, new: bytes | None) -> Iterator[Change]:
    """By key, or by line, or else by hash. A change of encoding, of line ends or of comments is none."""
    name = path.removeprefix(f"{OWN}/") if path.startswith(f"{OWN}/") else f"../{path}"
    before, after = (decoded(data or b"") for data in (old, new))
    if before is not None and after is not None:
        if name.endswith(".toml"):
            with suppress(ValueError, RecursionError):
                keys = (dict(_leaves(tomllib.loads(text), "")) for text in (before, after))
                yield from [
                    _of_a_key(f"{name}: {key}", a, b) for key, a, b in _paired(*keys) if _written(a) != _written(b)
                ]
                return
        if old and new and name.endswith((".md", ".csv", ".html", ".css")) and max(map(len, (old, new))) < 10**6:
            yield from _in_lines(name, before.split("\n"), after.split("\n"))
            return
    before, after = (None if data is None else f"SHA-256 {digest(data)[:12]}" for data in (old, new))
    yield Change(name, before, after)


def _in_lines(name: str, old: list[str], new: list[str]) -> Iterator[Change]:
    is_long = max(len(old), len(new)) > _MOST_LINES
    blocks = [("", 0, len(old), 0, len(new))] if is_long else SequenceMatcher(None, old, new).get_opcodes()
    for _, i, i_end, j, j_end in blocks:
        for line, (a, b) in enumerate(zip_longest(old[i:i_end], new[j:j_end]), j + 1):
            yield from [Change(f"{name}:{line}", a, b)] * (a != b)


def _leaves(item: object, key: str) -> Iterator[tuple[str, object]]:
    if isinstance(item, list) and any(isinstance(each, dict) for each in item):
        item = {str(number): each for number, each in enumerate(item, 1)}
    if isinstance(item, dict) and (item or not key):
        for name, each in item.items():
            yield from _leaves(each, f"{key}.{name}" if key else name)
    else:
        yield key, item


def _written(item: object) -> str | None:
    if item is None or isinstance(item, str):
        return item
    return json.dumps(item, ensure_ascii=False, default=str).strip('"')


def _of_a_key(name: str, old: object, new: object) -> Change:
    with suppress(ValueError):
        a, b = read_value(old), read_value(new)
        if a.dimension == b.dimension:
            return Change(name, _written(old), _written(new), _relative(a.number, b.number))
    return Change(name, _written(old), _written(new))

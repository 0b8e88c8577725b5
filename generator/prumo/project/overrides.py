"""overrides.toml: values that the engineer imposes, each with a reason."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from prumo.errors import Problem, suggest
from prumo.project.schema.fields import read_compared
from prumo.project.source import Source, dotted, read_source
from prumo.project.toml_lines import KeyPath
from prumo.project.validation import refuse
from prumo.trace.values import Override

_KEYS = ("value", "reason")


@dataclass(frozen=True)
class Overrides:
    by_id: Mapping[str, Override]
    paths: Mapping[str, KeyPath]
    source: Source

    def problem(self, id: str, message: str) -> Problem:
        return self.source.problem(self.paths[id], message)


def load_overrides(path: Path) -> Overrides:
    source = read_source(path)
    overrides, paths, problems = {}, {}, []
    for at, entry in _entries(source.data, ()):
        faults = list(_faults(at, entry))
        if dotted(at) in paths:
            faults.append((at, "this id is overridden twice."))
        problems += [source.problem(*fault) for fault in faults]
        paths[dotted(at)] = at
        if not faults:
            overrides[dotted(at)] = Override(*read_compared(entry["value"]), entry["reason"].strip())
    refuse(source, problems)
    return Overrides(overrides, paths, source)


def _entries(table: Mapping[str, Any], at: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    """An id's dots nest tables, so an override is any table that holds something besides tables."""
    own = {key: item for key, item in table.items() if not isinstance(item, dict)}
    if len(lowered := {key.lower(): item for key, item in own.items()}) == len(own):
        own = lowered
    if at and (own or not table):
        yield at, own
    for key, item in table.items():
        if isinstance(item, dict):
            yield from _entries(item, (*at, key))
        elif not at:
            yield (key,), item


def _faults(at: KeyPath, entry: Any) -> Iterator[tuple[KeyPath, str]]:
    if not isinstance(entry, dict):
        yield at, 'an override is a table, such as [wind.y.ca], with "value" and "reason".'
        return
    for key in entry:
        if key not in _KEYS:
            yield (*at, key), f"unknown key. {suggest(key, _KEYS)}"
    if not isinstance(entry.get("reason"), str) or not entry["reason"].strip():
        yield (*at, "reason"), "an override needs a reason, in words. The memorial prints it."
    try:
        read_compared(entry["value"])
    except KeyError:
        yield (*at, "value"), "this key is required."
    except ValueError as error:
        yield (*at, "value"), str(error)

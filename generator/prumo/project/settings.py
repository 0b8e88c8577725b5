"""Changes single keys of a project without touching its file, as `--set` does."""

import tomllib
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from prumo.errors import InputError, Problem
from prumo.project.source import Place, Source
from prumo.project.toml_lines import KeyPath

_ORIGIN = "--set"


def read_setting(text: str) -> tuple[str, object]:
    """`KEY=VALUE`, where a value that is not TOML is text: `sections.column.h=90 cm`."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(Problem(f'"{text}" is not KEY=VALUE, as in wind.v0=40.', _ORIGIN))
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except (ValueError, RecursionError):
        return key.strip(), value.strip()


def with_settings(source: Source, settings: Mapping[str, object], origin: Place = (_ORIGIN, None)) -> Source:
    data, places = deepcopy(dict(source.data)), dict(source.places)
    for key, value in settings.items():
        holder: Any = None
        item: Any = data
        path: KeyPath = ()
        for part in key.split("."):
            holder, path = item, (*path, _step(item, part, key))
            places.setdefault(path, origin)
            item = holder.setdefault(part, {}) if isinstance(holder, dict) else holder[path[-1]]
        holder[path[-1]] = deepcopy(value)
        places = {written: place for written, place in places.items() if written[: len(path)] != path}
        places[path] = origin
    return Source(source.file, data, places, source.syntax_errors)


def _step(holder: object, part: str, key: str) -> str | int:
    if isinstance(holder, dict):
        return part
    if not isinstance(holder, list):
        raise InputError(Problem(f'what comes before "{part}" is a value, not a table.', _ORIGIN, key=key))
    if not (part.isdecimal() and 1 <= int(part) <= len(holder)):
        message = f'"{part}" is not an item of that list, whose items count from 1 to {len(holder)}.'
        raise InputError(Problem(message, _ORIGIN, key=key))
    return int(part) - 1

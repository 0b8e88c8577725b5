"""A study's variants, and the project that each of them is."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from prumo.errors import InputError
from prumo.project.expressions import parse_term
from prumo.project.load import Project, validated
from prumo.project.quantities import InBaseUnits
from prumo.project.schema.fields import read_value
from prumo.project.schema.inputs import Inputs
from prumo.project.schema.studies import HYPOTHESIS, Study, keys_in
from prumo.project.settings import with_settings
from prumo.project.source import Source
from prumo.project.storey_files import load_storeys


@dataclass(frozen=True)
class Axis:
    """Each of its `options` has a value for each of its `keys`."""

    keys: Sequence[str]
    options: Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Grid:
    """Variants are numbered from 1, and the last axis changes fastest."""

    name: str
    study: Study

    @cached_property
    def axes(self) -> list[Axis]:
        axes = [Axis([HYPOTHESIS], [[name] for name in self.study.hypotheses])] if self.study.hypotheses else []
        for heading, options in self.study.vary.items():
            keys = keys_in(heading)
            axes.append(Axis(keys, options if len(keys) > 1 else [[option] for option in options]))
        return axes

    @property
    def size(self) -> int:
        return math.prod(len(axis.options) for axis in self.axes)

    def place(self, number: int) -> list[int]:
        rest, place = number - 1, []
        for axis in reversed(self.axes):
            rest, index = divmod(rest, len(axis.options))
            place.append(index)
        return place[::-1]

    def number(self, place: Sequence[int]) -> int:
        number = 0
        for axis, index in zip(self.axes, place, strict=True):
            number = number * len(axis.options) + index
        return number + 1

    def chosen(self, number: int) -> dict[str, Any]:
        """By key, as written."""
        options = zip(self.axes, self.place(number), strict=True)
        return {key: value for axis, n in options for key, value in zip(axis.keys, axis.options[n], strict=True)}


def variant_of(project: Project, grid: Grid, number: int) -> Project:
    """It has no studies of its own. Raises `InputError` if its input is not valid."""
    chosen, study = grid.chosen(number), grid.study
    changes = {**study.hypotheses.get(chosen.pop(HYPOTHESIS, ""), {}), **chosen}
    place = project.source.problem(("studies", grid.name), "")
    apply = partial(with_settings, origin=(place.file, place.line))
    plain = replace(
        project.source,
        data={key: item for key, item in project.source.data.items() if key not in ("studies", "survey")},
    )
    source = apply(plain, {key: value for key, value in changes.items() if "." in key})
    inputs, known = validated(source), dict[str, float]()
    for key, text in study.derive.items():
        try:
            known[key] = parse_term(text).evaluate(partial(_input, inputs, changes, known))
        except (ArithmeticError, LookupError, ValueError) as error:
            message = f"this cannot be calculated: {error.args[-1].rstrip('.')}."
            raise InputError(project.source.problem(("studies", grid.name, "derive", key), message)) from None
    if known:
        source = apply(source, {key: _as_setting(inputs, key, size) for key, size in known.items() if "." in key})
        inputs = validated(source)
    return replace(project, inputs=inputs, source=source, storeys=_storeys(project, inputs, source))


def _storeys(project: Project, inputs: Inputs, source: Source) -> Mapping[str, Any]:
    """A file is not read again, as a variant may be calculated on another computer."""
    for name, table in inputs.storey_tables.items():
        if table.file and table.file != getattr(project.inputs.storey_tables.get(name), "file", None):
            raise InputError(source.problem(("storey_tables", name, "file"), "a study cannot change a table's file."))
    written = {name: table for name, table in inputs.storey_tables.items() if not table.file}
    return {**project.storeys, **load_storeys(project.folder, written, source)}


def _at(inputs: Inputs, key: str) -> object:
    item: Any = inputs
    for part in key.split("."):
        if isinstance(item, tuple | list):
            item = item[int(part) - 1] if part.isdecimal() and 1 <= int(part) <= len(item) else None
        else:
            item = (item if isinstance(item, Mapping) else getattr(item, "__dict__", {})).get(part)
    return item


def _input(inputs: Inputs, changes: Mapping[str, Any], derived: Mapping[str, float], key: str) -> float:
    if key in derived:
        return derived[key]
    if "." not in key and key in changes:
        return read_value(changes[key]).number
    value = _at(inputs, key)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise LookupError(f'"{key}" is not a number of the input')
    return value


def _as_setting(inputs: Inputs, key: str, size: float) -> object:
    is_count = type(_at(inputs, key)) is int and abs(size - round(size)) < 1e-9
    return round(size) if is_count else InBaseUnits(size)

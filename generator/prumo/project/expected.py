"""expected.toml: reference values that the results are compared with."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, PlainValidator, StrictStr

from prumo.errors import Problem
from prumo.project.quantities import Reading
from prumo.project.schema.fields import read_compared
from prumo.project.source import dotted, read_source
from prumo.project.toml_lines import KeyPath
from prumo.project.validation import Table, validate
from prumo.trace.units import Dimension


def _relative(given: object) -> float:
    if not isinstance(given, str) or not given.rstrip().endswith("%"):
        raise ValueError('should be a percentage in quotes, as in "0.5 %".')
    tolerance = read_compared(given).number
    if not 0 <= tolerance <= 0.5:
        raise ValueError("should be from 0 to 50 %.")
    return tolerance


class Group(Table):
    source: Annotated[StrictStr, Field(min_length=1)]
    """Where these values come from."""
    tolerance: Annotated[float, PlainValidator(_relative, json_schema_input_type=str)]
    values: Mapping[str, Any]
    """By id. A bare number is in kN, m, s."""


class Expected(Table):
    expect: tuple[Group, ...] = ()


@dataclass(frozen=True)
class Reference:
    """`place` is where it was written, as a problem that still lacks its message."""

    id: str
    number: float
    dimension: Dimension | None
    tolerance: float
    source: str
    place: Problem


def load_references(path: Path) -> tuple[Reference, ...]:
    source = read_source(path)
    readings: dict[KeyPath, Reading] = {}

    def read_values() -> Iterator[Problem]:
        groups = source.data.get("expect")
        for index, group in enumerate(groups if isinstance(groups, list) else ()):
            if isinstance(group, dict) and isinstance(group.get("values"), dict):
                for at, given in _leaves(group["values"], ("expect", index, "values")):
                    try:
                        readings[at] = read_compared(given)
                    except ValueError as error:
                        yield source.problem(at, str(error))

    expect = validate(Expected, source, read_values).expect
    return tuple(
        Reference(dotted(at[3:]), *reading, group.tolerance, group.source, source.problem(at, ""))
        for index, group in enumerate(expect)
        for at, reading in readings.items()
        if at[1] == index
    )


def _leaves(table: Mapping[str, Any], at: KeyPath) -> Iterator[tuple[KeyPath, object]]:
    """An id may be written in quotes or bare, where its dots nest tables."""
    for key, item in table.items():
        yield from _leaves(item, (*at, key)) if isinstance(item, dict) else [((*at, key), item)]

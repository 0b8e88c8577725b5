"""Prices, and studies of variants."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictInt, StrictStr, StringConstraints, model_validator

from prumo.project.expressions import parse_condition, parse_term
from prumo.project.schema.fields import ONE_OR_MORE, Name, Quantity
from prumo.project.schema.identity import day_first
from prumo.project.validation import Table
from prumo.trace.units import ONE

# The key of a variant that holds the name of its hypothesis.
HYPOTHESIS = "hypothesis"
_Price = Annotated[float, Quantity(ONE, 0.01, 100_000)]


class Prices(Table):
    """In R$. What has no price is left out of the cost, and the memorial says so."""

    concrete: Mapping[Annotated[str, StringConstraints(pattern=r"^C[0-9]{2}$")], _Price] = Field(default_factory=dict)
    """Per m³, by class, as in `C25`."""
    formwork: _Price | None = None
    """Per m²."""
    reinforcement: _Price | None = None
    """Per kg."""
    steel: _Price | None = None
    """Per kg of steel members."""
    source: StrictStr | None = None
    date: Annotated[datetime.date, BeforeValidator(day_first)] | None = None


def _leaves(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, item in table.items():
        yield from _leaves(item, f"{prefix}{key}.") if isinstance(item, dict) else [(prefix + key, item)]


def _flat(table: object) -> object:
    """A key may be written in quotes or bare, where its dots nest tables."""
    return dict(_leaves(table)) if isinstance(table, dict) else table


def _term(text: str) -> str:
    parse_term(text)
    return text


def _condition(text: str) -> str:
    parse_condition(text)
    return text


def keys_in(heading: str) -> list[str]:
    return [key.strip() for key in heading.split(",")]


_FLAT = BeforeValidator(_flat)
_Term = Annotated[StrictStr, AfterValidator(_term)]


class Study(Table):
    title: StrictStr | None = None
    hypotheses: Mapping[Name, Annotated[Mapping[str, Any], _FLAT]] = Field(default_factory=dict)
    """Named sets of changed keys. Each is taken with every point of `vary`."""
    vary: Annotated[Mapping[str, Annotated[tuple[Any, ...], Field(min_length=1)]], _FLAT] = Field(default_factory=dict)
    """Every combination, the last key changing fastest. Keys joined by commas vary together.

    A key with no dot is a parameter for `derive`."""
    derive: Annotated[Mapping[str, _Term], _FLAT] = Field(default_factory=dict)
    """Keys calculated from others, in kN, m, s, in the order written."""
    report: Annotated[tuple[StrictStr, ...], ONE_OR_MORE, Field(max_length=30)] = ()
    require: Annotated[
        tuple[Annotated[StrictStr, AfterValidator(_condition)], ...], ONE_OR_MORE, Field(max_length=30)
    ] = ()
    minimise: _Term | None = None
    most_variants: Annotated[StrictInt, Field(ge=1, le=100_000)] = 2000
    search: Annotated[StrictInt, Field(ge=2, le=100_000)] | None = None
    """Calculates at most this many variants, in a search for the best."""
    adopt: Annotated[StrictInt, Field(ge=1)] | None = None
    """The variant that the rest of the memorial is about."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if not (self.vary or self.hypotheses):
            raise ValueError('a study needs "vary", "hypotheses", or both.')
        if not (self.report or self.require or self.minimise):
            raise ValueError('a study needs "report": the ids of the values to compare.')
        if self.search and not self.minimise:
            raise ValueError('a search needs "minimise".')
        for heading, options in self.vary.items():
            count = len(keys_in(heading))
            if count > 1 and not all(isinstance(each, list) and len(each) == count for each in options):
                raise ValueError(
                    f'"{heading}" varies {count} keys together, so each of its items is a list of {count}.'
                )
        changed = [*(key for heading in self.vary for key in keys_in(heading)), *self.derive]
        for key in (*changed, *(key for each in self.hypotheses.values() for key in each)):
            if key.partition(".")[0] in ("studies", "survey", HYPOTHESIS, ""):
                raise ValueError(f'a study cannot change "{key}".')
            if changed.count(key) + any(key in each for each in self.hypotheses.values()) > 1:
                raise ValueError(f'"{key}" is changed in two places.')
        if idle := [
            key
            for key in changed
            if "." not in key and not any(key in parse_term(e).names() for e in self.derive.values())
        ]:
            raise ValueError(f'"{idle[0]}" has no dot, so it is a parameter, but nothing in "derive" uses it.')
        return self

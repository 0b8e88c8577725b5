"""A number with its name, its unit and its origin."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from prumo.trace.clauses import Clause, Rule
from prumo.trace.rounding import rounded
from prumo.trace.text import Text
from prumo.trace.units import Dimension, Unit

if TYPE_CHECKING:
    from prumo.trace.formula import Formula


@dataclass(frozen=True, slots=True)
class Given:
    """Written in the project under `key`, or that key's default."""

    key: str
    is_default: bool = False


@dataclass(frozen=True, slots=True)
class Stated:
    """Read from a table, measured on the model or found by analysis: `source` says which."""

    source: Text


@dataclass(frozen=True, slots=True)
class Derived:
    """The result of a formula. An argument that is a sequence is one that the formula sums or ranks."""

    formula: Formula
    arguments: tuple[Value | Sequence[Value], ...]

    def operands(self) -> Iterator[Value]:
        for argument in self.arguments:
            yield from (argument,) if isinstance(argument, Value) else argument


@dataclass(frozen=True, slots=True)
class Override:
    """A number that the engineer imposes. `dimension` is None for a bare number, which is in base units."""

    number: float
    dimension: Dimension | None
    reason: str


@dataclass(frozen=True, slots=True, eq=False)
class Value:
    """`number` is in kN, m, s; `unit` is the one to show it in. The ledger fills in from `id` on."""

    symbol: str
    number: float
    unit: Unit
    label: Text
    origin: Given | Stated | Derived
    rule: Rule | None = None
    id: str = ""
    context: tuple[Text, ...] = ()
    clause: Clause | None = None
    override: Override | None = None
    replaced: Value | None = None

    @property
    def shown(self) -> float:
        return self.number / self.unit.size

    def __str__(self) -> str:
        return f"{rounded(self.shown):f} {self.unit.symbol}".strip()


def stated(symbol: str, shown: float, unit: Unit, label: Text, source: Text, rule: Rule | None = None) -> Value:
    """A value that no formula gives, with its number in `unit`."""
    return Value(symbol, float(shown) * unit.size, unit, label, Stated(source), rule)

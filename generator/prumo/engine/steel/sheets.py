"""A check is written once, on a sheet. One kind of sheet records each step; the other takes whole arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from prumo.mechanics.frame import Flags
from prumo.trace.formula import Formula
from prumo.trace.ledger import Ledger
from prumo.trace.values import Value

# A value on a recording sheet; a value or an array on the other.
Figure = Any


class Sheet(Protocol):
    def put(self, name: str, value: Value, **naming: Any) -> Figure: ...

    def work(self, name: str, formula: Formula, *arguments: Figure, **naming: Any) -> Figure: ...


def number(figure: Figure) -> Any:
    return figure.number if isinstance(figure, Value) else figure


@dataclass(frozen=True)
class Recording:
    """A step that is asked for again gives the value that it gave before."""

    ledger: Ledger
    known: dict[str, Value] = field(default_factory=dict)

    def put(self, name: str, value: Value, **naming: Any) -> Value:
        if name not in self.known:
            self.known[name] = self.ledger.record(name, value, **naming)
        return self.known[name]

    def work(self, name: str, formula: Formula, *arguments: Value | Sequence[Value], **naming: Any) -> Value:
        return self.known.get(name) or self.put(name, formula(*arguments), **naming)


@dataclass(frozen=True)
class Bulk:
    """`imposed` holds the engineer's overrides: by step, the rows that each applies to and its number."""

    imposed: Mapping[str, Sequence[tuple[Flags, float]]] = field(default_factory=dict)

    def put(self, name: str, value: Figure, **naming: Any) -> Figure:
        for rows, imposed in self.imposed.get(name, ()):
            value = np.where(rows[:, None], imposed, number(value))
        return value

    def work(self, name: str, formula: Formula, *arguments: Figure, **naming: Any) -> Figure:
        plain = [
            np.array(np.broadcast_arrays(*map(number, each))) if isinstance(each, list) else number(each)
            for each in arguments
        ]
        return self.put(name, formula(*plain))

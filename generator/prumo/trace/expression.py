"""The tree that a formula leaves behind when it runs on symbols."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from prumo.trace.units import Unit
from prumo.trace.values import Value

# Trigonometry is in degrees, as engineers write it.
OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.float_power,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "neg": operator.neg,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "ln": np.log,
    "exp": np.exp,
    "sin": lambda angle: np.round(np.sin(np.radians(angle)), 15),
    "cos": lambda angle: np.round(np.cos(np.radians(angle)), 15),
    "tan": lambda angle: np.tan(np.radians(angle)),
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "sum": lambda *terms: reduce(operator.add, terms),
}


def _binary(name: str, *, reflected: bool = False) -> Callable[[Expression, Any], Operation]:
    def apply(self: Expression, other: Any) -> Operation:
        return Operation(name, (lift(other), self) if reflected else (self, lift(other)))

    return apply


class Expression:
    __add__, __radd__ = _binary("+"), _binary("+", reflected=True)
    __sub__, __rsub__ = _binary("-"), _binary("-", reflected=True)
    __mul__, __rmul__ = _binary("*"), _binary("*", reflected=True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", reflected=True)
    __pow__, __rpow__ = _binary("^"), _binary("^", reflected=True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("≤"), _binary(">"), _binary("≥")

    def __neg__(self) -> Operation:
        return Operation("neg", (self,))

    def __abs__(self) -> Operation:
        return Operation("abs", (self,))

    def __bool__(self) -> bool:
        raise TypeError("A formula cannot branch with `if`: use choose(), which also works on arrays.")


@dataclass(frozen=True, eq=False)
class Constant(Expression):
    number: float
    suffix: str = ""
    name: str = ""


@dataclass(frozen=True, eq=False)
class Operand(Expression):
    """A value, in the unit that the formula works in."""

    value: Value
    unit: Unit

    @property
    def number(self) -> float:
        return self.value.number / self.unit.size


@dataclass(frozen=True, eq=False)
class Series(Expression):
    """Stands for each of its operands in turn, inside a `Reduction`."""

    operands: tuple[Operand, ...]


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    name: str
    terms: tuple[Expression, ...]


@dataclass(frozen=True, eq=False)
class Reduction(Expression):
    """The sum, the least or the greatest of `term` over its series."""

    name: str
    term: Expression

    def expanded(self) -> Expression:
        (count,) = {len(node.operands) for node in walk(self.term) if isinstance(node, Series)}
        terms = tuple(_pick(self.term, index) for index in range(count))
        return terms[0] if count == 1 else Operation(self.name, terms)


@dataclass(frozen=True, eq=False)
class Branch(Expression):
    """The piece of a piecewise rule that applied, and the comparisons that led to it."""

    taken: Expression
    because: tuple[Operation, ...]


def lift(term: Expression | float) -> Expression:
    return term if isinstance(term, Expression) else Constant(term)


def walk(node: Expression) -> Iterator[Expression]:
    """In the order of reading."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        if type(node) is Operation:
            waiting += reversed(node.terms)
        elif type(node) is Reduction:
            waiting.append(node.term)
        elif type(node) is Branch:
            waiting.append(node.taken)


def _pick(node: Expression, index: int) -> Expression:
    match node:
        case Series(operands):
            return operands[index]
        case Operation(name, terms):
            return Operation(name, tuple(_pick(term, index) for term in terms))
    return node


def evaluate(node: Expression, read: Callable[[float], float] = float) -> float:
    """The number that the tree gives when each operand is first passed through `read`."""
    match node:
        case Operand():
            return read(node.number)
        case Operation():
            return float(OPERATIONS[node.name](*[evaluate(term, read) for term in node.terms]))
        case Constant():
            return node.number
        case Reduction():
            return evaluate(node.expanded(), read)
        case Branch(taken):
            return evaluate(taken, read)
    raise TypeError("A series has no single value: put it inside total(), greatest() or least().")

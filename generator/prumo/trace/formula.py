"""A formula is written once, and gives the number, the symbolic form and the substitution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, get_args, overload

import numpy as np
from numpy.typing import NDArray

from prumo.trace.clauses import Rule
from prumo.trace.expression import Branch, Expression, Operand, Operation, Series, evaluate, lift, walk
from prumo.trace.rounding import SIGNIFICANT, places_for, rounded
from prumo.trace.text import Text
from prumo.trace.units import Unit
from prumo.trace.values import Derived, Value


class CalculationError(ArithmeticError):
    """A formula has no finite result for these arguments."""


class Formula:
    """A function whose annotations give the units that it works in.

    Arguments and results are in kN, m, s whatever those units are. Called with values, it returns a
    value that remembers them; called with numbers or arrays, it returns an array.
    """

    def __init__(self, body: Callable[..., Any], symbol: str, label: Text, rule: Rule | None) -> None:
        self.body, self.symbol, self.label, self.rule = body, symbol, label, rule
        units = {name: get_args(annotation)[1] for name, annotation in body.__annotations__.items()}
        self.unit: Unit = units.pop("return")
        self.argument_units: tuple[Unit, ...] = tuple(units.values())

    @overload
    def __call__(self, *arguments: Value | Sequence[Value]) -> Value: ...
    @overload
    def __call__(self, *arguments: float | NDArray[Any]) -> NDArray[np.float64]: ...
    def __call__(self, *arguments: Any) -> Any:
        first = arguments[0][0] if isinstance(arguments[0], Sequence) else arguments[0]
        if not isinstance(first, Value):
            return self._calculate(arguments)
        numbers = [self._numbers(*pair) for pair in zip(arguments, self.argument_units, strict=True)]
        result = float(self._calculate(numbers))
        return Value(self.symbol, result, self.unit, self.label, Derived(self, arguments), self.rule)

    def _numbers(self, argument: Value | Sequence[Value], unit: Unit) -> Any:
        if not isinstance(argument, Value):
            return [self._numbers(value, unit) for value in argument]
        if argument.unit.dimension != unit.dimension:
            raise TypeError(f"{self.body.__name__} takes {unit.symbol!r}, not {argument.unit.symbol!r}")
        return argument.number

    def _calculate(self, arguments: Sequence[Any]) -> NDArray[np.float64]:
        pairs = zip(arguments, self.argument_units, strict=True)
        # The pieces of a piecewise rule that do not apply may well be undefined.
        with np.errstate(all="ignore"):
            result = self.body(*(np.divide(argument, unit.size) for argument, unit in pairs))
        if not np.isfinite(result).all():
            raise CalculationError(f"{self.label} has no finite value")
        return np.asarray(result * self.unit.size, dtype=np.float64)


def formula(symbol: str, label: Text, rule: Rule | None = None) -> Callable[[Callable[..., Any]], Formula]:
    return lambda body: Formula(body, symbol, label, rule)


@dataclass(frozen=True)
class Working:
    """How a value was reached. Operands printed to `digits` figures give the printed `result` again."""

    expression: Expression
    result: float
    unit: Unit
    because: tuple[Operation, ...]
    digits: int


def working(derived: Derived) -> Working:
    """Runs the formula again on symbols. Only what gets printed pays for this."""
    pairs = zip(derived.arguments, derived.formula.argument_units, strict=True)
    symbols = [
        Operand(argument, unit)
        if isinstance(argument, Value)
        else Series(tuple(Operand(value, unit) for value in argument))
        for argument, unit in pairs
    ]
    with np.errstate(all="ignore"):
        tree = lift(derived.formula.body(*symbols))
        result = evaluate(tree)
        digits = next((n for n in range(SIGNIFICANT, 12) if _reproduces(tree, result, n)), 12)
    because = tuple(reason for node in walk(tree) if isinstance(node, Branch) for reason in node.because)
    return Working(tree, result, derived.formula.unit, because, digits)


def _reproduces(tree: Expression, result: float, digits: int) -> bool:
    again = evaluate(tree, lambda number: float(rounded(number, digits)))
    one_in_the_last_place = min(10.0 ** -places_for(result), 1e-3 * abs(result))
    return abs(again - float(rounded(result))) <= one_in_the_last_place + 1e-12

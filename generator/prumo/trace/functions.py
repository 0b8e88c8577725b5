"""What a formula may use besides arithmetic. Each works on numbers, arrays and expressions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from prumo.trace.expression import (
    OPERATIONS,
    Branch,
    Constant,
    Expression,
    Operation,
    Reduction,
    Series,
    evaluate,
    lift,
)

_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


def _function(name: str) -> Callable[..., Any]:
    def apply(*terms: Any) -> Any:
        if any(isinstance(term, Expression) for term in terms):
            return Operation(name, tuple(map(lift, terms)))
        return OPERATIONS[name](*terms)

    return apply


def _reduction(name: str, over_array: Callable[..., Any]) -> Callable[[Any], Any]:
    """Over an argument given as a sequence; on arrays, over the first axis."""
    return lambda term: Reduction(name, term) if isinstance(term, Expression) else over_array(term, axis=0)


sqrt, ln, exp = _function("sqrt"), _function("ln"), _function("exp")
sin, cos, tan = _function("sin"), _function("cos"), _function("tan")
minimum, maximum = _function("min"), _function("max")
total, least, greatest = _reduction("sum", np.sum), _reduction("min", np.min), _reduction("max", np.max)


def count(series: Any) -> Any:
    return Constant(len(series.operands)) if isinstance(series, Series) else len(series)


def degrees(number: float, *, like: Any) -> Any:
    """A constant angle, which prints with its degree sign when `like` is being traced."""
    return Constant(number, "°") if isinstance(like, Expression) else number


def between(x: Any, x_0: Any, x_1: Any, y_0: Any, y_1: Any) -> Any:
    """Linear interpolation."""
    return y_0 + (y_1 - y_0) * ((x - x_0) / (x_1 - x_0))


def choose(*cases: tuple[Any, Any], otherwise: Any) -> Any:
    """The result of the first `(condition, result)` that holds. Traced, it records why."""
    if not isinstance(cases[0][0], Operation):
        result = otherwise
        for condition, piece in reversed(cases):
            result = np.where(condition, piece, result)
        return result
    ruled_out: tuple[Operation, ...] = ()
    for condition, piece in cases:
        if evaluate(condition):
            return Branch(lift(piece), (*ruled_out, condition))
        # Of two bounds on the same side, the later one says it all.
        opposite = Operation(_OPPOSITE[condition.name], condition.terms)
        ruled_out = (*(earlier for earlier in ruled_out if earlier.name[0] not in _side(opposite)), opposite)
    return Branch(lift(otherwise), ruled_out)


def _side(comparison: Operation) -> str:
    return "<≤" if comparison.name in "<≤" else ">≥"


def pi(*, like: Any) -> Any:
    return Constant(np.pi, name="π") if isinstance(like, Expression) else np.pi


def ratio_of(top: int, bottom: int, *, like: Any) -> Any:
    """A constant such as 1/3, which prints as a fraction when `like` is being traced."""
    return Constant(top) / bottom if isinstance(like, Expression) else top / bottom

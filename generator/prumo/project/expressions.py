"""The arithmetic of a study. It is parsed here, and never run as code."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from prumo.errors import suggest
from prumo.project.quantities import read_unit
from prumo.trace.units import KG, TONNE, Dimension

# A hyphen inside a name is part of it, as in `p-delta`. A number may carry its unit.
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?)(?:\s*(?P<unit>%|[^\W\d_][\w·²³]*(?:/(?:[cm]?m|s)[23²³]?)?(?![\w.(])))?"
    r"|(?P<name>[^\W\d]\w*(?:[.-]\w+)*)|(?P<sign><=|>=|[-+*/^(),<>]))"
)
_LONGEST, _DEEPEST = 500, 40
_INFIX: Mapping[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (4, math.pow),
}
_NEGATION = 3
_MASSES = {unit.symbol: (unit.size, unit.dimension) for unit in (KG, TONNE)}
_OF_ONE: Mapping[str, Callable[[float], float]] = {
    "abs": abs,
    "sqrt": math.sqrt,
    "round": lambda x: math.floor(round(x, 9) + 0.5),
    "ceil": lambda x: math.ceil(round(x, 9)),
    "floor": lambda x: math.floor(round(x, 9)),
}
_OF_MANY: Mapping[str, Callable[..., float]] = {"min": lambda *x: min(x), "max": lambda *x: max(x)}
_RELATIONS: Mapping[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True)
class Term:
    """A number, a name, or an operation on other terms. A number written with its unit has a `dimension`."""

    head: float | str | Callable[..., float]
    arguments: tuple["Term", ...] = ()
    dimension: Dimension | None = None

    def names(self) -> Iterator[str]:
        yield from [self.head] if isinstance(self.head, str) else ()
        for argument in self.arguments:
            yield from argument.names()

    def evaluate(self, known: Callable[[str], float]) -> float:
        """Raises `ArithmeticError` where there is no finite result."""
        if not callable(self.head):
            return known(self.head) if isinstance(self.head, str) else self.head
        arguments = [argument.evaluate(known) for argument in self.arguments]
        try:
            result = float(self.head(*arguments))
        except ValueError:
            result = math.nan
        if not math.isfinite(result):
            raise ArithmeticError("the result is not a finite number")
        return result


@dataclass(frozen=True)
class Condition:
    left: Term
    relation: str
    right: Term

    def names(self) -> Iterator[str]:
        yield from (*self.left.names(), *self.right.names())

    def shortfall(self, known: Callable[[str], float]) -> float:
        """0 where it holds; otherwise the gap, over the larger side."""
        left, right = self.left.evaluate(known), self.right.evaluate(known)
        if _RELATIONS[self.relation](left, right):
            return 0.0
        return max(abs(left - right) / (max(abs(left), abs(right)) or 1), 1e-12)


class _Parser:
    """Its faults are `ValueError`s."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST:
            raise ValueError(f"an expression has at most {_LONGEST} characters.")
        text, position = text.replace("≤", "<=").replace("≥", ">=").strip(), 0
        self._tokens: list[re.Match[str]] = []
        while position < len(text):
            if not (token := _TOKEN.match(text, position)):
                raise ValueError(f'"{text[position:].strip()}" is not part of an expression.')
            self._tokens.append(token)
            position = token.end()

    @property
    def sign(self) -> str | None:
        return self._tokens[0]["sign"] if self._tokens else None

    def take(self, *signs: str) -> str | None:
        return self._tokens.pop(0)["sign"] if self.sign in signs else None

    def finish(self) -> None:
        if self._tokens:
            advice = " A decimal takes a point here, as in 1.1." if self.sign == "," else ""
            raise ValueError(f'"{self._tokens[0][0].strip()}" is out of place.{advice}')

    def term(self, binding: int = 0, depth: int = 0) -> Term:
        if depth > _DEEPEST:
            raise ValueError("this expression is nested too deeply.")
        left = Term(operator.neg, (self.term(_NEGATION, depth + 1),)) if self.take("-") else self._atom(depth + 1)
        while self.sign and self.sign in _INFIX and _INFIX[self.sign][0] > binding:
            strength, operation = _INFIX[sign := self._tokens.pop(0)["sign"]]
            left = Term(operation, (left, self.term(strength - (sign == "^"), depth + 1)))
        return left

    def _arguments(self, depth: int) -> tuple[Term, ...]:
        terms = [self.term(0, depth)]
        while self.take(","):
            terms.append(self.term(0, depth))
        if not self.take(")"):
            raise ValueError('a ")" is missing.')
        return tuple(terms)

    def _atom(self, depth: int) -> Term:
        if self.take("("):
            first, *others = self._arguments(depth)
            if others:
                raise ValueError("a decimal takes a point here, as in 1.1.")
            return first
        if not self._tokens or self.sign:
            raise ValueError("a number or a name is missing.")
        token = self._tokens.pop(0)
        if token["number"]:
            size, dimension = _MASSES.get(token["unit"]) or read_unit(token["unit"]) if token["unit"] else (1, None)
            return Term(float(token["number"]) * size, (), dimension)
        if not self.take("("):
            return Term(token["name"])
        functions, arguments = {**_OF_ONE, **_OF_MANY}, self._arguments(depth)
        if token["name"] not in functions:
            raise ValueError(f'there is no function "{token["name"]}". {suggest(token["name"], functions)}')
        if token["name"] in _OF_ONE and len(arguments) > 1:
            raise ValueError(f"{token['name']} takes one argument.")
        return Term(functions[token["name"]], arguments)


def parse_term(text: str) -> Term:
    parser = _Parser(text)
    term = parser.term()
    parser.finish()
    return term


def parse_condition(text: str) -> Condition:
    parser = _Parser(text)
    left = parser.term()
    if not (relation := parser.take(*_RELATIONS)):
        raise ValueError('a requirement compares two sides with <, <=, > or >=, as in "stability.x.gamma_z <= 1.1".')
    condition = Condition(left, relation, parser.term())
    parser.finish()
    return condition

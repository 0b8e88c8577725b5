"""Writes an expression out, with exactly the parentheses that it needs."""

from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

from prumo.trace.expression import Branch, Constant, Expression, Operand, Operation, Reduction, Series, walk
from prumo.trace.rounding import rounded
from prumo.trace.units import DEG
from prumo.trace.values import Value


class Binding(IntEnum):
    """How tightly a written piece holds together."""

    SIGNED = 0
    SUM = 1
    QUOTIENT = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


@dataclass(slots=True)
class Piece:
    text: str
    binding: Binding = Binding.ATOM
    is_tall: bool = False


def _has_unlike_symbols(node: Reduction) -> bool:
    """A few terms with symbols of their own are written out, as the first one's symbol would not stand for them."""
    series = [each.operands for each in walk(node) if isinstance(each, Series)]
    return any(len(operands) <= 6 and len({each.value.symbol for each in operands}) > 1 for operands in series)


class Notation:
    """One line of plain text. A subclass changes how the atoms and the shapes look, never the grouping.

    With `digits`, operands are written as numbers; without, as symbols.
    """

    stacks_fractions = False

    def __init__(self, digits: int | None = None) -> None:
        self.digits = digits or 0

    def write(self, node: Expression) -> str:
        return self._piece(node, self.stacks_fractions).text

    def number(self, number: Decimal) -> str:
        return f"{number:f}".replace("-", "−")

    def symbol(self, value: Value, /) -> str:
        return value.symbol.replace("_", "")

    def substituted(self, value: Value, text: str, /) -> str:
        return text

    def function(self, name: str) -> str:
        return name

    def parentheses(self, inner: Piece) -> str:
        return f"({inner.text})"

    def fraction(self, top: Piece, bottom: Piece) -> str:
        return f"({top.text})/({bottom.text})"

    def root(self, inner: Piece) -> str:
        return f"√({inner.text})"

    def power(self, base: Piece, exponent: Piece) -> str:
        return f"{base.text}^{self._held(exponent, Binding.ATOM).text}"

    def _piece(self, node: Expression, stack: bool) -> Piece:
        match node:
            case Operation():
                return self._operation(node.name, node.terms, stack)
            case Operand() if not self.digits:
                return Piece(self.symbol(node.value))
            case Operand():
                figure = rounded(node.number, self.digits)
                text = self.substituted(node.value, self.number(figure) + ("°" if node.unit is DEG else ""))
                return Piece(text, Binding.SIGNED if figure < 0 else Binding.ATOM)
            case Constant(name=name) if name:
                return Piece(name)
            case Constant(number, suffix):
                text = self.number(rounded(number, 9)) + suffix
                return Piece(text, Binding.SIGNED if number < 0 else Binding.ATOM)
            case Series((Operand(value), *_)):
                return Piece(self.symbol(value))
            case Branch(taken):
                return self._piece(taken, stack)
            case Reduction() if self.digits:
                return self._piece(node.expanded(), stack)
            case Reduction() if _has_unlike_symbols(node):
                return self._piece(node.expanded(), stack)
            case Reduction("sum", term):
                inner = self._held(self._piece(term, stack), Binding.QUOTIENT)
                return Piece(f"Σ\u202f{inner.text}", Binding.SUM, inner.is_tall)
            case Reduction(name, term):
                return self._operation(name, (term,), stack)
        raise TypeError(node)

    def _operation(self, name: str, terms: tuple[Expression, ...], stack: bool) -> Piece:
        # Only the outermost fraction is stacked, and never one in an exponent.
        inner = [
            self._piece(term, stack and name != "/" and not (name == "^" and index)) for index, term in enumerate(terms)
        ]
        tall = any(piece.is_tall for piece in inner)
        first, last = inner[0], inner[-1]
        match name:
            case "+" | "sum":
                rest = (self._held(piece, Binding.SUM).text for piece in inner[1:])
                return self._chain(" + ".join((first.text, *rest)), first, Binding.SUM, tall)
            case "-":
                text = f"{first.text} − {self._held(last, Binding.QUOTIENT).text}"
                return self._chain(text, first, Binding.SUM, tall)
            case "*":
                left, right = self._held(first, Binding.PRODUCT), self._held(last, Binding.PRODUCT)
                return Piece(f"{left.text}\u202f·\u202f{right.text}", Binding.PRODUCT, tall)
            case "/" if stack:
                return Piece(self.fraction(first, last), Binding.POWER, True)
            case "/":
                left, right = self._held(first, Binding.PRODUCT), self._held(last, Binding.POWER)
                return Piece(f"{left.text}/{right.text}", Binding.QUOTIENT)
            case "^":
                return Piece(self.power(self._held(first, Binding.ATOM), last), Binding.POWER, tall)
            case "neg":
                return Piece("−" + self._held(first, Binding.PRODUCT).text, Binding.SIGNED, tall)
            case "abs":
                return Piece(f"|{first.text}|", Binding.ATOM, tall)
            case "sqrt":
                return Piece(self.root(first), Binding.POWER, tall)
        arguments = Piece("; ".join(piece.text for piece in inner), is_tall=tall)
        return Piece(self.function(name) + self.parentheses(arguments), Binding.POWER, tall)

    @staticmethod
    def _chain(text: str, first: Piece, binding: Binding, tall: bool) -> Piece:
        """A sum that opens with a minus sign needs parentheses wherever a negative number does."""
        return Piece(text, min(binding, first.binding), tall)

    def _held(self, piece: Piece, needed: Binding) -> Piece:
        return piece if piece.binding >= needed else Piece(self.parentheses(piece), is_tall=piece.is_tall)

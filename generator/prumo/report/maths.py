"""Formulas as HTML. Plain elements and CSS lay out quickly in the PDF, and stay searchable."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from markupsafe import Markup

from prumo.report.language import Language
from prumo.trace.notation import Notation, Piece
from prumo.trace.values import Value

_MARKS = Markup(), Markup('<sup class="mark">‡</sup>')
_FUNCTIONS_IN_PORTUGUESE = {"sin": "sen", "tan": "tg", "max": "máx", "min": "mín"}


@lru_cache(4096)
def symbol_html(symbol: str) -> Markup:
    """`M_1,tot,d` is an M with the subscript 1,tot,d."""
    base, _, subscript = symbol.partition("_")
    return Markup("<var>{}<sub>{}</sub></var>" if subscript else "<var>{}</var>").format(base, subscript)


def mark(value: Value) -> Markup:
    """Follows a value that the engineer imposed."""
    return _MARKS[bool(value.override)]


def _unseen(text: str) -> str:
    """What a screen reader, or a copy to the clipboard, needs in order to read a shape as one line."""
    return f'<span class="linear">{text}</span>'


class LocalNotation(Notation):
    def __init__(self, language: Language, digits: int | None = None) -> None:
        super().__init__(digits)
        self._language = language

    def number(self, number: Decimal) -> str:
        return self._language.number(number)

    def function(self, name: str) -> str:
        return _FUNCTIONS_IN_PORTUGUESE.get(name, name) if self._language.tag == "pt-BR" else name


class HtmlNotation(LocalNotation):
    """`link` wraps a value's symbol or number in a link to where it was calculated."""

    stacks_fractions = True

    def __init__(self, language: Language, link: Callable[[Value, str], str] | None, digits: int | None = None) -> None:
        super().__init__(language, digits)
        self._link = link or (lambda _, html: html)

    def symbol(self, value: Value, /) -> str:
        return self._link(value, f"{symbol_html(value.symbol)}{mark(value)}")

    def substituted(self, value: Value, text: str, /) -> str:
        return self._link(value, text)

    def parentheses(self, inner: Piece) -> str:
        if inner.is_tall:
            return f'<span class="tall">(</span>{inner.text}<span class="tall">)</span>'
        return super().parentheses(inner)

    def fraction(self, top: Piece, bottom: Piece) -> str:
        return (
            f'<span class="fraction">{_unseen("(")}<span class="top">{top.text}</span>{_unseen(")/(")}'
            f'<span class="bottom">{bottom.text}</span>{_unseen(")")}</span>'
        )

    def root(self, inner: Piece) -> str:
        return f'<span class="root">{_unseen("√(")}<span class="radicand">{inner.text}</span>{_unseen(")")}</span>'

    def power(self, base: Piece, exponent: Piece) -> str:
        raised = '<sup class="high">' if base.is_tall else "<sup>"
        return f"{base.text}{raised}{_unseen('^(')}{exponent.text}{_unseen(')')}</sup>"

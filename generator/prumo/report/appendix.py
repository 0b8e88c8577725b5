"""What the appendix lists, from all that the chapters before it have shown and cited."""

from collections.abc import Iterator

from markupsafe import Markup

from prumo.report.maths import symbol_html
from prumo.report.phrases import slug
from prumo.report.writer import Writer
from prumo.trace.text import Text
from prumo.trace.values import Value


def _in_general(label: Text) -> Text:
    """Without the name of the one action or section that it happened to be about."""
    return Text(label.message, **{**label.arguments, "name": "…"})


class Appendix:
    def __init__(self, writer: Writer) -> None:
        self._writer, self._values, self._phrases = writer, writer.values, writer.phrases

    def leftovers(self) -> Iterator[str]:
        """Values that are cited but shown nowhere, as when prose replaces a chapter, and then their own operands."""
        while missing := [id for id in self._phrases.cited if id not in self._writer.placed]:
            for id in missing:
                self._writer.place(self._values[id])
                yield id

    def symbols(self) -> list[tuple[Markup, Markup, str]]:
        """Each meaning shown, with its symbols and its unit."""
        meanings: dict[tuple[str, str], dict[str, Value]] = {}
        for value in sorted(self._writer.placed.values(), key=lambda each: each.symbol.casefold()):
            meanings.setdefault((value.label.message, value.unit.symbol), {}).setdefault(value.symbol, value)
        rows = []
        for (_, unit), by_symbol in meanings.items():
            links = (self._phrases.link(value, symbol_html(symbol)) for symbol, value in by_symbol.items())
            labels = dict.fromkeys(self._phrases.say(_in_general(value.label)) for value in by_symbol.values())
            rows.append((Markup("; ").join(links), Markup("; ").join(labels), unit))
        return rows

    def clauses(self) -> list[tuple[Markup, Markup]]:
        """Each clause cited, with links to the sections that use it."""

        def in_order(name: str) -> list[str]:
            return [part.zfill(6) if part.isdigit() else part for part in slug(name).split("-")]

        link = Markup('<a href="#{0.anchor}">{0.number}\u00a0{0.title}</a>')
        return [
            (Markup('<span id="{}">{}</span>').format(slug(name), name), Markup("; ").join(map(link.format, uses)))
            for name, uses in sorted(self._phrases.clause_uses.items(), key=lambda item: in_order(item[0]))
        ]

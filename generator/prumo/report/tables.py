"""Tables, as HTML cells and as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup, escape

from prumo.report.language import Language
from prumo.report.maths import mark, symbol_html
from prumo.report.phrases import Phrases, plain
from prumo.report.steps import one_line
from prumo.trace.rounding import column_places, places_for, to_places
from prumo.trace.values import Value

# `links` turns this into the value's anchor, or into a link if the value has its anchor elsewhere.
HOME = "data-value"


@dataclass(frozen=True)
class Cell:
    html: Markup
    number: float | None = None


def column_heading(value: Value, name: object = None) -> Markup:
    unit = Markup(' <span class="unit">({})</span>').format(value.unit.symbol) if value.unit.symbol else ""
    return Markup("{}{}").format(symbol_html(value.symbol) if name is None else name, unit)


def value_cell(value: Value, phrases: Phrases, places: int | None = None) -> Cell:
    """Without `places`, the cell has the value's own digits and its unit."""
    if places is None:
        text = phrases.quantity(value)
    else:
        shown = max(places, places_for(value.shown, 8)) if value.override else places
        text = phrases.language.number(to_places(value.shown, shown)) + mark(value)
    html = Markup(f'<a {HOME}="{escape(value.id)}" title="{escape(one_line(value, phrases))}">{escape(text)}</a>')
    return Cell(html, value.shown if places is not None else None)


def column_cells(
    entries: Sequence[object], phrases: Phrases, ends_in_total: bool, flagged: tuple[float, float] | None, sources: bool
) -> list[Cell]:
    """The values of one column share their decimal places, and so do its plain numbers."""
    numbers = [entry.shown if isinstance(entry, Value) else entry for entry in entries[: -1 if ends_in_total else None]]
    places = column_places(number for number in numbers if isinstance(number, float))

    def cell(entry: object) -> Cell:
        if isinstance(entry, float):
            return Cell(
                phrases.say(phrases.language.number(to_places(entry, max(places, places_for(entry, 6))))), entry
            )
        if not isinstance(entry, Value):
            return entry if isinstance(entry, Cell) else Cell(phrases.say("–" if entry is None else entry))
        own = value_cell(entry, phrases, places)
        if flagged and entry.id.endswith("_ratio") and not flagged[0] <= entry.number <= flagged[1]:
            html = Markup('<b class="low">▼ {}</b>' if entry.number < flagged[0] else "<b>▲ {}</b>").format(own.html)
            return replace(own, html=html)
        return (
            replace(own, html=own.html + Markup("<br><small>{}</small>").format(phrases.source(entry)))
            if sources
            else own
        )

    return list(map(cell, entries))


def as_csv(rows: Iterable[Sequence[Cell]], language: Language) -> bytes:
    """As a spreadsheet in that language opens it, with the numbers unrounded."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";" if language.decimal_mark == "," else ",")
    writer.writerows([_csv_field(cell, language) for cell in row] for row in rows)
    return output.getvalue().encode("utf-8-sig")


def _csv_field(cell: Cell, language: Language) -> str:
    if cell.number is not None:
        return f"{cell.number + 0.0:.10g}".replace(".", language.decimal_mark)
    text = " ".join(plain(cell.html).split())
    # A spreadsheet would run text that starts like a formula.
    return f"'{text}" if re.match("[=+@-]", text) else text

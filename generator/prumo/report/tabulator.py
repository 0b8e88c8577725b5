"""The tables that a chapter's template writes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from typing import Any

from markupsafe import Markup

from prumo.report.maths import symbol_html
from prumo.report.phrases import slug
from prumo.report.tables import Cell, as_csv, column_cells, column_heading, value_cell
from prumo.report.writer import Writer
from prumo.trace.rounding import to_places
from prumo.trace.text import Text
from prumo.trace.values import Derived, Value

# As many columns of numbers as fit across an A4 page.
_WIDEST = 9


class Tabulator:
    """`downloads` gathers each table as CSV, by its path."""

    def __init__(self, writer: Writer) -> None:
        self._writer, self._values, self._phrases = writer, writer.values, writer.phrases
        self._outline, self.downloads = writer.outline, dict[str, bytes]()

    def in_full(self, prefix: str, caption: str, in_order: bool = False) -> Markup:
        """Every value under a prefix, in the order of the calculation. Several that no formula gives make a table.

        With `in_order`, only those that come before the first formula do.
        """
        ids = [id for id in self._values if id.startswith(f"{prefix}.") and id not in self._writer.placed]
        given = [id for id in ids if not isinstance(self._values[id].origin, Derived)]
        given = list(takewhile(set(given).__contains__, ids)) if in_order else given
        given = given if len(given) > 2 else []
        table = self.quantities(prefix, caption, given, is_brief=True)
        return table + Markup().join(self._writer.step(id) for id in ids if id not in given)

    def fixed(self, number: float | None, places: int) -> Cell:
        """A number that has no id. A ratio that fails never prints as 1."""
        if not number:
            return Cell(Markup("–"))
        figure = to_places(number, places)
        return Cell(
            Markup(self._phrases.language.number(to_places(number, 5) if figure == 1 < number else figure)), number
        )

    def cell(self, id: str) -> Cell:
        """A value with its unit, for a table whose column mixes quantities."""
        value = self._writer.value(id)
        self._writer.place(value)
        return value_cell(value, self._phrases)

    def quantities(self, name: str, caption: str, ids: Iterable[str], is_brief: bool = False) -> Markup:
        """Inputs and tabulated values, each with its source. Ids that do not exist are passed over.

        A brief table leaves out of its labels the context that they all share.
        """
        values = [self._values[id] for id in ids if self._writer.has(id)]
        shared = min((len(each.context) for each in values), default=0) * is_brief
        labels = (self._phrases.label(replace(each, context=each.context[shared:])) for each in values)
        rows = [
            [label, symbol_html(each.symbol), self.cell(each.id), self._writer.origin(each.id)]
            for label, each in zip(labels, values, strict=True)
        ]
        head = [Text("Quantity"), Text("Symbol"), Text("Value"), Text("Source")]
        widths = [45, 9, 14, 32] if is_brief else [34, 9, 12, 45]
        return self.table(name, caption, head, rows, widths=widths, align="llrl") if rows else Markup()

    def grid(
        self,
        name: str,
        caption: str,
        row_heading: str,
        rows: Iterable[object],
        columns: Sequence[str | tuple[str | list[object], object]],
        totals: Mapping[str, str] | None = None,
        worked: object = True,
        names: Mapping[object, object] | None = None,
        flagged: tuple[float, float] | None = None,
        sources: bool = False,
        printed: int | None = None,
        first_width: float | None = None,
    ) -> Markup:
        """A table of values. A column is an id with `{}` for the row, alone or paired with its heading,
        or a list of words paired with theirs. `names` are printed in place of the rows' keys.

        The steps of one row come first: the first row's, or those of the row given as `worked`.
        """
        rows, totals = list(rows), totals or {}
        filled: list[tuple[object, Sequence[Any], Value | None]] = []
        for pattern, heading in ((column, None) if isinstance(column, str) else column for column in columns):
            if not isinstance(pattern, str):
                filled.append((heading, pattern, None))
                continue
            entries: Sequence[Any] = [self._values.get(pattern.replace("{}", str(row))) for row in rows]
            if first := next(filter(None, entries), None):
                filled.append((column_heading(first, heading), entries, self._values.get(totals.get(pattern, ""))))
        html = Markup()
        for _, entries, _ in filled if worked else ():
            example = (worked is not True and entries[rows.index(worked)]) or next(filter(None, entries), None)
            if (
                isinstance(example, Value)
                and isinstance(example.origin, Derived)
                and example.id not in self._writer.placed
            ):
                html += self._writer.step(example.id)
        parts = math.ceil(len(filled) / _WIDEST)
        for index in range(parts):
            headings, entries_by_column, sums = zip(
                *filled[index * len(filled) // parts : (index + 1) * len(filled) // parts], strict=True
            )
            title = caption if parts == 1 else Markup("{} ({}/{})").format(caption, index + 1, parts)
            foot = ["Σ", *(each or "" for each in sums)] if any(sums) else None
            body = list(zip(((names or {}).get(row, row) for row in rows), *entries_by_column, strict=True))
            align = "".join("r" if any(isinstance(e, Value) for e in each) else "l" for each in entries_by_column)
            html += self.table(
                name,
                title,
                [row_heading, *headings],
                body,
                foot,
                widths=[first_width, *[(100 - first_width) / len(headings)] * len(headings)] if first_width else None,
                align="l" + align,
                flagged=flagged,
                sources=sources,
                printed=printed,
            )
        return html

    def table(
        self,
        name: str,
        caption: str,
        head: Sequence[object],
        rows: Iterable[Sequence[object]],
        foot: Sequence[object] | None = None,
        widths: Sequence[float] | None = None,
        align: str = "",
        flagged: tuple[float, float] | None = None,
        sources: bool = False,
        printed: int | None = None,
    ) -> Markup:
        """`widths` are in per cent; `align` has an l or an r for each column.

        A ratio outside `flagged` is marked. With `sources`, each value has its source under it.
        The rows after the first `printed` are on the site alone.
        """
        entries = [*rows, *([foot] if foot else [])]
        for entry in (entry for row in entries for entry in row if isinstance(entry, Value)):
            self._writer.place(entry)
        body = list(
            zip(
                *(
                    column_cells(column, self._phrases, bool(foot), flagged, sources)
                    for column in zip(*entries, strict=True)
                ),
                strict=True,
            )
        )
        headings = [Cell(self._phrases.say(heading)) for heading in head]
        anchor = self._outline.unique(f"table-{slug(name)}")
        download = f"tables/{anchor.removeprefix('table-')}.csv"
        self.downloads[download] = as_csv([headings, *body], self._phrases.language)
        classes = [Markup(' class="n"' if side == "r" else "") for side in align.ljust(len(head), "l")]

        def row_html(cells: Sequence[Cell], tag: str = "td") -> Markup:
            joined = "".join(f"<{tag}{side}>{cell.html}</{tag[:2]}>" for side, cell in zip(classes, cells, strict=True))
            return Markup(f"<tr>{joined}</tr>\n")

        rest = Markup().join(map(row_html, body[printed:] if printed else ()))
        rest = rest and Markup("<!--site-->{}<!--/site-->").format(rest)
        return self._writer.part(
            "table",
            anchor=anchor,
            number=self._outline.next("table"),
            caption=caption,
            download=download,
            widths=widths,
            columns=len(head),
            is_short=len(body) <= 16,
            head=row_html(headings, 'th scope="col"'),
            body=Markup().join(map(row_html, body[:-1] if foot else body[:printed])) + rest,
            foot=row_html(body[-1]) if foot else None,
        )

    def download(self, name: str, head: Sequence[object], rows: Iterable[Sequence[object]]) -> Markup:
        """A link to a table that is too long for any page."""
        path, say = f"tables/{slug(name)}.csv", cache(self._phrases.say)
        cells = ([Cell(Markup(), e) if isinstance(e, float) else Cell(say(e)) for e in row] for row in (head, *rows))
        self.downloads[path] = as_csv(cells, self._phrases.language)
        return Markup('<a href="{}" download>{}.csv</a>').format(path, slug(name))

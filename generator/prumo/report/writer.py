"""What a chapter's template writes with. docs/templates.md lists the methods that templates may call."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from typing import Any

from jinja2 import Environment, TemplateRuntimeError
from markupsafe import Markup

from prumo.engine.results import Results
from prumo.errors import suggest
from prumo.report import figures
from prumo.report.maths import mark, symbol_html
from prumo.report.outline import Outline
from prumo.report.phrases import Phrases, plain, slug
from prumo.report.steps import inequality, work_out
from prumo.report.tables import Cell, as_csv, column_cells, column_heading, value_cell
from prumo.trace.checks import Check
from prumo.trace.rounding import rounded, to_places
from prumo.trace.text import Text
from prumo.trace.values import Derived, Value

# As many columns of numbers as fit across an A4 page.
_WIDEST = 9

_FOR_TEMPLATES = "heading value has cite step steps check finding quantities grid table cell figure"
_FOR_PRUMO = "origin operands leftovers symbols clauses in_full checks_under substitution fixed download"


def _in_general(label: Text) -> Text:
    """Without the name of the one action or section that it happened to be about."""
    return Text(label.message, **{**label.arguments, "name": "…"})


class Writer:
    def __init__(self, results: Results, environment: Environment, outline: Outline, phrases: Phrases) -> None:
        self._results, self._values = results, results.record.values
        self._outline, self._phrases = outline, phrases
        self._environment = environment
        self._placed: dict[str, Value] = {}
        self._stepped: set[str] = set()
        self.downloads: dict[str, bytes] = {}

    def functions(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in f"{_FOR_TEMPLATES} {_FOR_PRUMO}".split()}

    def _part(self, name: str, **arguments: object) -> Markup:
        parts = self._environment.get_template("parts.html").module
        return Markup(getattr(parts, name)(**arguments))

    def _place(self, value: Value) -> None:
        self._placed[value.id] = value
        if isinstance(value.origin, Derived):
            self._phrases.cited |= dict.fromkeys(operand.id for operand in value.origin.operands())

    def has(self, id: str) -> bool:
        return id in self._values

    def value(self, id: str) -> Value:
        if id not in self._values:
            raise TemplateRuntimeError(f'nothing calculates "{id}". {suggest(id, self._values)}')
        return self._values[id]

    def cite(self, id: str) -> Markup:
        """The value with its symbol, in running text."""
        value = self.value(id)
        return self._phrases.link(value, symbol_html(value.symbol) + "\u00a0=\u00a0" + self._phrases.quantity(value))

    def number(self, id: str) -> Markup:
        """The value without its unit, as in a matrix."""
        value = self.value(id)
        return self._phrases.link(value, self._phrases.language.number(rounded(value.shown)) + mark(value))

    def origin(self, id: str) -> Markup:
        value = self.value(id)
        if value.replaced:
            return self._phrases.say(
                Text("imposed by the engineer, in place of {value}", value=self._phrases.quantity(value.replaced))
            )
        return Markup("; ").join(filter(None, (self._phrases.source(value), self._phrases.say(value.clause))))

    def operands(self, id: str) -> list[str]:
        origin = self.value(id).origin
        return [operand.id for operand in origin.operands()] if isinstance(origin, Derived) else []

    def heading(self, name: str, title: str) -> Markup:
        return self._part("heading", section=self._outline.open_section(name, Markup("{}").format(title)))

    def step(self, id: str) -> Markup:
        value = self.value(id)
        if id in self._stepped:
            return Markup()
        self._stepped.add(id)
        self._place(value)
        number = self._outline.next("equation") if isinstance(value.origin, Derived) else None
        return self._part("step", value=value, work=work_out(value, self._phrases), number=number)

    def unnumbered_step(self, value: Value) -> Markup:
        """Of a value that need not be in the record."""
        self._place(value)
        return self._part("step", value=value, work=work_out(value, self._phrases), number=None)

    def in_full(self, prefix: str, caption: str, in_order: bool = False) -> Markup:
        """Every value under a prefix, in the order of the calculation. Several that no formula gives make a table.

        With `in_order`, only those that come before the first formula do.
        """
        ids = [id for id in self._values if id.startswith(f"{prefix}.") and id not in self._placed]
        given = [id for id in ids if not isinstance(self._values[id].origin, Derived)]
        given = list(takewhile(set(given).__contains__, ids)) if in_order else given
        given = given if len(given) > 2 else []
        table = self.quantities(prefix, caption, given, is_brief=True)
        return table + Markup().join(self.step(id) for id in ids if id not in given)

    def checks_under(self, prefix: str) -> Markup:
        return Markup().join(self.check(id) for id in self._results.record.checks if id.startswith(f"{prefix}."))

    def substitution(self, id: str) -> Markup:
        """The numbers of a step alone, for a table of steps that differ in form."""
        step = work_out(self.value(id), self._phrases)
        return step.substitution or step.symbolic

    def fixed(self, number: float | None, places: int) -> Cell:
        """A number that has no id. A ratio that fails never prints as 1."""
        if not number:
            return Cell(Markup("–"))
        figure = to_places(number, places)
        return Cell(
            Markup(self._phrases.language.number(to_places(number, 5) if figure == 1 < number else figure)), number
        )

    def steps(self, prefix: str, names: str) -> Markup:
        """Those of the space-separated names that exist under the prefix."""
        return Markup().join(self.step(id) for name in names.split() if self.has(id := f"{prefix}.{name}"))

    def check(self, id: str) -> Markup:
        check = self._results.record.checks.get(id)
        return self.verdict(check) if check else Markup()

    def verdict(self, check: Check) -> Markup:
        """Of a check that need not be in the record."""
        comparison = inequality(check.comparison, self._phrases) if check.comparison else None
        return self._part("check", check=check, comparison=comparison)

    def finding(self, id: str) -> Markup:
        finding = self._results.record.findings.get(id)
        return self._part("finding", finding=finding) if finding else Markup()

    def cell(self, id: str) -> Cell:
        """A value with its unit, for a table whose column mixes quantities."""
        value = self.value(id)
        self._place(value)
        return value_cell(value, self._phrases)

    def quantities(self, name: str, caption: str, ids: Iterable[str], is_brief: bool = False) -> Markup:
        """Inputs and tabulated values, each with its source. Ids that do not exist are passed over.

        A brief table leaves out of its labels the context that they all share.
        """
        values = [self._values[id] for id in ids if self.has(id)]
        shared = min((len(each.context) for each in values), default=0) * is_brief
        labels = (self._phrases.label(replace(each, context=each.context[shared:])) for each in values)
        rows = [
            [label, symbol_html(each.symbol), self.cell(each.id), self.origin(each.id)]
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
            if isinstance(example, Value) and isinstance(example.origin, Derived) and example.id not in self._placed:
                html += self.step(example.id)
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
            self._place(entry)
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
        return self._part(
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

    def figure(self, name: str, caption: str, **options: Any) -> Markup:
        if name not in figures.BY_NAME:
            raise TemplateRuntimeError(f'there is no figure "{name}". {suggest(name, figures.BY_NAME)}')
        anchor = self._outline.unique(f"figure-{name}")
        drawing = figures.BY_NAME[name](self._results, self._phrases.language, **options)
        return self.picture(anchor, caption, figures.inline_svg(drawing, anchor, plain(caption)))

    def picture(self, anchor: str, caption: str, content: Markup) -> Markup:
        return self._part(
            "figure", anchor=anchor, number=self._outline.next("figure"), caption=caption, content=content
        )

    def leftovers(self) -> Iterator[str]:
        """Values that are cited but shown nowhere, as when prose replaces a chapter, and then their own operands."""
        while missing := [id for id in self._phrases.cited if id not in self._placed]:
            for id in missing:
                self._place(self._values[id])
                yield id

    def symbols(self) -> list[tuple[Markup, Markup, str]]:
        """Each meaning shown, with its symbols and its unit."""
        meanings: dict[tuple[str, str], dict[str, Value]] = {}
        for value in sorted(self._placed.values(), key=lambda each: each.symbol.casefold()):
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

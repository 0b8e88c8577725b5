"""The page that compares a revision with the next one, or with the working copy."""

from markupsafe import Markup

from prumo.archive.changes import WORKING_COPY, general_first
from prumo.archive.records import Change, Changes
from prumo.report.document import Document
from prumo.report.language import language
from prumo.report.pages import side_page
from prumo.report.phrases import Phrases
from prumo.report.tables import Cell, as_csv
from prumo.trace.checks import Verdict
from prumo.trace.rounding import digits_to_tell_apart, rounded
from prumo.trace.text import Text

_MOST_ROWS = 300


def changes_page(document: Document, name: str, changes: Changes) -> dict[str, bytes]:
    record, phrases = document.results.record, Phrases(language(document.results.project.language))

    def named(id: str, is_check: bool = False) -> Markup:
        known = record.checks.get(id) if is_check else record.values.get(id)
        return Markup("{}<br><code>{}</code>" if known else "{}<code>{}</code>").format(
            phrases.label(known) if known else "", id
        )

    def percent(change: Change) -> object:
        size = phrases.percent(change.relative)
        return size and "+" * ((change.relative or 0) > 0) + size

    def sizes(change: Change) -> list[object]:
        known = record.values.get(change.name)
        size, unit = (known.unit.size, known.unit.symbol) if known else (1.0, change.unit)
        old, new = (None if each is None else float(each) / size for each in (change.old, change.new))
        digits = digits_to_tell_apart(old or 0, new or 0)
        return [
            None if each is None else f"{phrases.language.number(rounded(each, digits))}\u00a0{unit}"
            for each in (old, new)
        ]

    def verdict(word: object) -> object:
        return next((each for each in Verdict if each == word), word)

    head = [Cell(phrases.say(each)) for each in ("id", changes.old, Text("After"), Text("Unit"), "%")]
    rows = (
        [
            Cell(phrases.say(e), e if isinstance(e, float) else None)
            for e in (c.name, c.old, c.new, c.unit, c.relative and 100 * c.relative)
        ]
        for c in changes.values
    )
    page = side_page(
        document,
        "changes-page.html",
        old=changes.old,
        new=None if changes.new == WORKING_COPY else changes.new,
        changed_inputs=[[each.name, each.old, each.new, percent(each)] for each in changes.inputs[:_MOST_ROWS]],
        verdicts=[[named(each.name, True), verdict(each.old), verdict(each.new)] for each in changes.verdicts],
        values=[[named(each.name), *sizes(each), percent(each)] for each in general_first(changes.values)[:_MOST_ROWS]],
        counts=(len(changes.inputs), len(changes.values)),
        download=f"tables/{name}.csv",
    )
    return {f"{name}.html": page, f"tables/{name}.csv": as_csv([head, *rows], phrases.language)}

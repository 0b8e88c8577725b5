"""A calculation step as an engineer writes it: symbols, numbers, result."""

from collections import defaultdict
from dataclasses import dataclass

from markupsafe import Markup

from prumo.report.maths import HtmlNotation, LocalNotation, symbol_html
from prumo.report.phrases import Phrases, plain
from prumo.trace.checks import Comparison
from prumo.trace.expression import Operand, Operation, Reduction, Series, walk
from prumo.trace.formula import Working, working
from prumo.trace.rounding import digits_to_tell_apart, rounded
from prumo.trace.text import Text
from prumo.trace.values import Derived, Value

_BROKEN = {"≤": ">", "<": "≥", "≥": "<"}


@dataclass(frozen=True)
class Step:
    """`result` is in the formula's own unit; `converted` is the same in the value's, where that differs."""

    symbolic: Markup
    substitution: Markup
    result: Markup
    converted: Markup
    remarks: list[Markup]


def work_out(value: Value, phrases: Phrases) -> Step:
    """For an overridden value, this is what would have been calculated."""
    value = value.replaced or value
    if not isinstance(value.origin, Derived):
        return Step(Markup(), Markup(), phrases.quantity(value), Markup(), [phrases.source(value)])
    work, language = working(value.origin), phrases.language
    # A sum's symbol stands for many values, so there it is the numbers that link to them.
    has_series = any(isinstance(node, Reduction) for node in walk(work.expression))
    symbolic = HtmlNotation(language, phrases.link).write(work.expression)
    substitution = HtmlNotation(language, phrases.link if has_series else None, work.digits).write(work.expression)
    figure = rounded(work.result)
    is_bare = plain(substitution) == language.number(figure)
    return Step(
        Markup(symbolic),
        Markup("" if is_bare or substitution == symbolic else substitution),
        phrases.measure(figure, work.unit),
        phrases.quantity(value) if value.unit is not work.unit else Markup(),
        [*_reasons(work, phrases), *_units(work, phrases), *_imposed(value.origin, phrases)],
    )


def one_line(value: Value, phrases: Phrases) -> str:
    """The same step as plain text, for a tooltip."""
    value = value.replaced or value
    if not isinstance(value.origin, Derived):
        return plain(phrases.source(value))
    work = working(value.origin)
    forms = [LocalNotation(phrases.language, digits).write(work.expression) for digits in (None, work.digits)]
    return " = ".join([*forms, phrases.measure(rounded(work.result), work.unit)]).replace("\u202f", "")


def inequality(comparison: Comparison, phrases: Phrases, with_symbols: bool = True) -> Markup:
    """With the sign that is true, which for a failed check is not the one required."""
    digits = digits_to_tell_apart(comparison.value.shown, comparison.limit.shown)
    sides = [
        phrases.link(side, (symbol_html(side.symbol) + " = " if with_symbols else "") + phrases.quantity(side, digits))
        for side in (comparison.value, comparison.limit)
    ]
    sign = comparison.relation if comparison.holds else _BROKEN[comparison.relation]
    return Markup("{} {} {}").format(sides[0], sign, sides[1])


def _reasons(work: Working, phrases: Phrases) -> list[Markup]:
    if not work.because:
        return []
    return [phrases.say(Text("since {conditions}", conditions=[_condition(each, phrases) for each in work.because]))]


def _condition(comparison: Operation, phrases: Phrases) -> Markup:
    sides = []
    for term in comparison.terms:
        forms = [HtmlNotation(phrases.language, *how) for how in ((phrases.link, None), (None, 5))]
        for form in forms:
            form.stacks_fractions = False
        sides.append(Markup(" = ".join(dict.fromkeys(form.write(term) for form in forms))))
    return Markup("{} {} {}").format(sides[0], comparison.name, sides[1])


def _units(work: Working, phrases: Phrases) -> list[Markup]:
    """Names the operands that enter in another unit than the one that they are shown in."""
    by_unit: dict[str, dict[Markup, None]] = defaultdict(dict)
    for node in walk(work.expression):
        operand = node.operands[0] if isinstance(node, Series) else node
        if isinstance(operand, Operand) and operand.unit is not operand.value.unit:
            by_unit[operand.unit.symbol][symbol_html(operand.value.symbol)] = None
    notes = (
        Text("{symbols} in {unit}", symbols=list(each), unit=unit)
        if unit
        else Text("{symbols} as a fraction", symbols=list(each))
        for unit, each in by_unit.items()
    )
    return [phrases.say(note) for note in notes]


def _imposed(derived: Derived, phrases: Phrases) -> list[Markup]:
    is_used = any(operand.override for operand in derived.operands())
    return [phrases.say(Text("‡ imposed by the engineer"))] if is_used else []

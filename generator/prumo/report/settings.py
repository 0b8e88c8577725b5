"""A value of the input, as a study's tables and figures print it."""

import re
from collections.abc import Mapping

from markupsafe import Markup

from prumo.report.language import Language
from prumo.report.phrases import Phrases
from prumo.trace.values import Value


def as_written(value: object, language: Language) -> str:
    if isinstance(value, dict):
        return "{" + "; ".join(f"{key} = {as_written(item, language)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + "; ".join(as_written(item, language) for item in value) + "]"
    if isinstance(value, float):
        return f"{value:.12g}".replace(".", language.decimal_mark)
    return str(value).lower() if isinstance(value, bool) else str(value)


def in_words(expression: str, outputs: Mapping[str, Value], phrases: Phrases) -> Markup:
    """A study's requirement, with each value's label in place of its id."""
    signs = {"<=": "≤", ">=": "≥", "*": "·", ",": ";", ".": phrases.language.decimal_mark}
    pieces = re.findall(r"[^\W\d]\w*(?:[.-]\w+)*|[<>]=|.", expression)
    return Markup().join(
        Markup("<i>{}</i>").format(phrases.label(outputs[each])) if each in outputs else signs.get(each, each)
        for each in pieces
    )

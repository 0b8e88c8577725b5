"""WeasyPrint, spared the styles that a memorial never uses."""

import re
from functools import cache
from typing import Any

import weasyprint

# WeasyPrint's own sheet gives every element six pseudo-elements, which takes a third of a layout's memory.
_OF_EVERY_ELEMENT = re.compile(r"(?m)^::(marker|(?:foot)?note-\w+) \{.*\}$")
_NEEDS_THEM = re.compile(r"(?i)footnote|note\(|note-|list-item")


class _Lean(weasyprint.HTML):  # type: ignore[misc]
    def _ua_stylesheets(self, forms: bool = False) -> Any:
        return [_lean_sheet(), *super()._ua_stylesheets(forms)[1:]]


@cache
def _lean_sheet() -> Any:
    def trimmed(rule: re.Match[str]) -> str:
        return f"li{rule[0]} summary{rule[0]}" if rule[1] == "marker" else ""

    return weasyprint.CSS(string=_OF_EVERY_ELEMENT.sub(trimmed, weasyprint.html.UA))


def parsed(html: str, own_css: str, **options: Any) -> Any:
    """Where the user's styles ask for notes or markers, or WeasyPrint has changed, its whole sheet is kept."""
    is_lean = hasattr(weasyprint.html, "UA") and not _NEEDS_THEM.search(html + own_css)
    return (_Lean if is_lean else weasyprint.HTML)(string=html, **options)

"""Words that are translated when they are printed."""

import re
from collections.abc import Mapping

SYMBOL_IN_TEXT = re.compile(r"\$([^$]+)\$")


class Text:
    """An English message with `{named}` arguments. `$γ_z$` in it is a symbol."""

    __slots__ = ("arguments", "message")

    def __init__(self, message: str, /, **arguments: object) -> None:
        self.message = message
        self.arguments: Mapping[str, object] = arguments

    def __str__(self) -> str:
        plain = SYMBOL_IN_TEXT.sub(lambda match: match[1].replace("_", ""), self.message)
        return plain.format_map({name: _plain(value) for name, value in self.arguments.items()})

    def __repr__(self) -> str:
        return f"Text({str(self)!r})"


def _plain(argument: object) -> str:
    if isinstance(argument, tuple | list):
        return ", ".join(map(_plain, argument))
    return f"{argument:g}" if isinstance(argument, float) else str(argument)

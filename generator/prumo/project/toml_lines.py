"""Finds the line of every key and list item in valid TOML, which tomllib does not report."""

import re
import tomllib
from collections.abc import Iterator

KeyPath = tuple[str | int, ...]

_TOKEN = re.compile(
    r"""(?P<skip>[ \t\r]+|\#[^\n]*)
      | "{3}(?:\\.|[^\\])*?"{3,5} | '{3}.*?'{3,5} | "(?:\\.|[^"\\])*" | '[^']*'
      | [\[\]{}=,.\n] | [^\s\[\]{}=,.\#]+""",
    re.VERBOSE | re.DOTALL,
)


def key_lines(text: str) -> dict[KeyPath, int]:
    return _Scanner(text).document()


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text + "\n"):
        if not match["skip"]:
            yield match[0], line
        line += match[0].count("\n")
    yield "", line


class _Scanner:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._token, self._line = next(self._tokens)
        self._lines: dict[KeyPath, int] = {}

    def document(self) -> dict[KeyPath, int]:
        table: KeyPath = ()
        last_item: dict[KeyPath, int] = {}
        while self._skip("\n"):
            if not self._take("["):
                self._pair(table)
                continue
            is_list = self._take("[")
            table = ()
            for part in self._key():
                table = (*table, last_item[table], part) if table in last_item else (*table, part)
            if is_list:
                last_item[table] = last_item.get(table, -1) + 1
                table = (*table, last_item[table])
            self._mark(table)
            self._skip("]")
        return self._lines

    def _pair(self, table: KeyPath) -> None:
        path = (*table, *self._key())
        self._take("=")
        self._value(path)

    def _value(self, path: KeyPath) -> None:
        self._mark(path)
        if self._take("["):
            index = 0
            while self._skip("\n", ",") and not self._take("]"):
                self._value((*path, index))
                index += 1
        elif self._take("{"):
            while self._skip("\n", ",") and not self._take("}"):
                self._pair(path)
        else:
            while self._token not in ("", "\n", ",", "]", "}"):
                self._advance()

    def _key(self) -> Iterator[str]:
        while True:
            token = self._advance()
            yield tomllib.loads(f"key = {token}")["key"] if token[0] in "\"'" else token
            if not self._take("."):
                return

    def _mark(self, path: KeyPath) -> None:
        for length in range(1, len(path) + 1):
            self._lines.setdefault(path[:length], self._line)

    def _advance(self) -> str:
        token = self._token
        self._token, self._line = next(self._tokens)
        return token

    def _take(self, token: str) -> bool:
        return self._token == token and bool(self._advance())

    def _skip(self, *tokens: str) -> bool:
        """False at the end of the text."""
        while self._token in tokens:
            self._advance()
        return bool(self._token)

"""What a word processor or a Brazilian keyboard does to TOML, undone where it can mean only one thing."""

import re
from collections.abc import Iterator

DEEPEST = 40
_LONGEST_MENDED = 20_000
# An open string runs to the end, so that no stretch of text is searched twice.
_KEPT = r"""\#[^\n]* | "{3}(?:\\.|[^\\])*?(?:"{3,5}|\Z) | '{3}.*?(?:'{3,5}|\Z) | '[^'\n]*+'?"""
_SLIP = re.compile(
    rf"""(?P<kept>{_KEPT} | "(?:\\.|[^"\\\n“”])*+" | "(?:\\.|[^"\\\n])*+"(?=[ \t\u00a0]*[\n\#,\]}}]))
      | [“”„"](?P<double>[^“”"\n]*)[“”"] | ‘(?P<single>[^‘’\n]*)’
      | (?P<space>[\u00a0\u2007\u202f]) | (?P<nothing>[\u200b\ufeff]) | (?P<minus>[−–](?=\d))
      | (?P<equals>=[ \t\u00a0]*)
        (?: (?P<truth>(?i:true|false))\b
          | (?P<words>\d\d?/\d\d?/\d{{4}} | -?\d[\d.]{{0,15}},\d+)(?=[ \t\u00a0]*[\n\#,}}]) )""",
    re.VERBOSE | re.DOTALL,
)
_TEXT = re.compile(rf"""{_KEPT} | "(?:\\.|[^"\\\n])*+"? """, re.VERBOSE | re.DOTALL)
# Each "s" stands for a string.
_NUMBERS = re.compile(r"\[[-+\d\s,._s]+\]")


def mended(text: str) -> str:
    """For a text that is not valid TOML. Every line keeps its number."""

    def mend(slip: re.Match[str]) -> str:
        match slip.lastgroup:
            case "double" | "single":
                return f'"{slip[slip.lastgroup]}"'
            case "truth":
                return f"= {slip['truth'].lower()}"
            case "words":
                return f'= "{slip["words"]}"'
        return {"space": " ", "nothing": "", "minus": "-"}.get(slip.lastgroup or "", slip[0])

    if max(map(len, text.split("\n"))) > _LONGEST_MENDED:
        return text
    return _SLIP.sub(mend, text + "\n")[:-1]


def _bare(text: str) -> str:
    """Without its strings and comments."""
    return _TEXT.sub(lambda match: "\n" * match[0].count("\n") + "s" * (match[0][0] != "#"), text + "\n")


def too_deep(text: str) -> int | None:
    """The first line with a key of too many parts, which tomllib would take minutes to read."""
    bare = _bare(text)
    found = re.search(rf"(?:\.[\w \t-]*+){{{DEEPEST}}}", bare)
    return bare.count("\n", 0, found.start()) + 1 if found else None


def decimal_commas(text: str) -> Iterator[tuple[int, str]]:
    """The line and the digits of each `2,5` in a list whose other commas have a space after them."""
    bare = _bare(text)
    for numbers in _NUMBERS.finditer(bare):
        tight = re.search(r"(?<![.\d])\d++,\d++(?!\.)", numbers[0])
        if tight and re.search(r",\s+[-+\ds]", numbers[0]):
            yield bare.count("\n", 0, numbers.start() + tight.start()) + 1, tight[0]

"""Which column of a spreadsheet holds which quantity of a storey table, and in what unit."""

import re
import unicodedata
from collections.abc import Iterable

from prumo.errors import InputError, Problem
from prumo.project.quantities import read_unit
from prumo.project.schema.storey_tables import QUANTITIES
from prumo.project.sheets import Sheet

# The first that matches a heading, without its accents and its unit, names its column.
_HEADINGS = {
    "service_displacement": r"(displacement|desloc\w*).*(service|servico|els)|service displacement",
    "displacement": r"displacement|desloc|sway",
    "vertical_load": r"vertical",
    "horizontal_force": r"horizontal",
    "z": r"^(z|(cota|elevation|elevacao)( z)?)$",
    "level": r"level|storey|floor|pavimento|nivel|andar",
}
_REQUIRED = ("z", "vertical_load", "horizontal_force", "displacement")
_EXAMPLE = "z (m), vertical load (kN), horizontal force (kN), displacement (cm)"
_SUMMED = r"(?i)\w*(cumul|acum|shear|cortante)\w*|[Σ∑]|\b(sum|soma\w*)\b"
_NOT_FROM_THE_BASE = (
    r"(?i)\w*(relativ|drift|inter-?(stor|pav|and))\w*|\b(rel|entre|between|vertical)\b"
    r"|(2.{0,2}|second|segunda)[ -]orde[mr]"
)


def find_header(sheet: Sheet, file: str) -> tuple[int, dict[str, int]] | None:
    """Its row, which may come after a title, and the index of each column."""
    for start, row in enumerate(sheet[:50]):
        keys = _keys(row)
        if set(_REQUIRED) <= set(keys):
            if repeated := [key for key in _HEADINGS if key != "level" and keys.count(key) > 1]:
                raise InputError(Problem(f"two columns could be the {repeated[0]}. Keep one.", file, start + 1))
            return start, {key: index for index, key in enumerate(keys) if key}
    return None


def no_header(sheets: Iterable[Sheet], file: str) -> Problem:
    """Names what the likeliest row lacks."""
    rows = ((line, set(_keys(row))) for sheet in sheets for line, row in enumerate(sheet[:50], 1))
    lacks = (([key for key in _REQUIRED if key not in keys], line) for line, keys in rows)
    missing, line = min(lacks, key=lambda each: len(each[0]), default=(list(_REQUIRED), 1))
    if len(missing) > 2:
        return Problem(f"has no header that names these columns, in English or Portuguese: {_EXAMPLE}.", file, 1)
    named = " or the ".join(missing).replace("_", " ")
    return Problem(f"has no header for the {named}. In English or Portuguese, it takes: {_EXAMPLE}.", file, line)


def _keys(row: list[str | float]) -> list[str | None]:
    headings = [str(cell)[:200] for cell in row]
    keys = list(map(_column_of, headings))
    if "z" in keys:
        return keys
    # A level in metres is a height.
    return ["z" if key == "level" and "(m)" in each.lower() else key for key, each in zip(keys, headings, strict=True)]


def _column_of(heading: str) -> str | None:
    words = unicodedata.normalize("NFKD", re.split(r"[(\[]", heading)[0]).encode("ascii", "ignore").decode()
    words = words.replace("_", " ").strip(' "').lower()
    return next((key for key, pattern in _HEADINGS.items() if re.search(pattern, words)), None)


def unit_of(heading: str, key: str, file: str, line: int) -> float:
    """Its size in kN and m. A heading that names a kindred quantity is refused."""
    written = re.search(r"[(\[]\s*(.+?)\s*[)\]]", heading := heading[:200])
    try:
        if other := re.search(_NOT_FROM_THE_BASE if "displacement" in key else _SUMMED, heading.replace("_", " ")):
            raise ValueError(
                f'"{other[0]}": the table takes each level\'s own loads, and its first-order sway from the base.'
            )
        size, dimension = read_unit(written[1]) if written else (1.0, None)
        if dimension != QUANTITIES[key].unit.dimension:
            raise ValueError(f"this heading needs a fitting unit in brackets, as in: {_EXAMPLE}.")
    except ValueError as error:
        raise InputError(Problem(str(error), file, line, heading)) from None
    return size

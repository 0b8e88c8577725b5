"""A spreadsheet, saved as CSV or as .xlsx, as rows of cells."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from prumo.errors import InputError, Problem
from prumo.project.files import read_bytes, read_text

MOST_ROWS, _MOST_COLUMNS, _LARGEST_UNPACKED = 5000, 200, 30_000_000
UNCALCULATED = "=?"
# A number is one that the spreadsheet itself holds as a number.
Sheet = list[list[str | float]]


def readings_of(path: Path) -> Iterator[tuple[str, Sheet]]:
    """Each sheet of a workbook, by name; or a CSV file as each delimiter splits it, by delimiter."""
    if path.suffix.lower() in (".xls", ".ods", ".xlsb"):
        raise InputError(Problem("Prumo does not read this kind of workbook. Save it as .xlsx or as CSV.", str(path)))
    for name, sheet in _sheets(path) if is_workbook(path) else _splits(path):
        if any(any(cell != "" for cell in row) for row in sheet[MOST_ROWS:]):
            raise InputError(Problem(f"is over the limit of {MOST_ROWS} rows.", str(path)))
        yield name, sheet


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in (".xlsx", ".xlsm")


def _splits(path: Path) -> Iterator[tuple[str, Sheet]]:
    text = read_text(path)
    for delimiter in ";\t,|":
        reader, sheet = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), Sheet()
        try:
            for row in filter(any, ([cell.strip() for cell in row[:_MOST_COLUMNS]] for row in reader)):
                # A quoted cell may span lines, and a row's place in the list is its line.
                sheet += [[] for _ in range(min(reader.line_num - 1, MOST_ROWS) - len(sheet))]
                sheet.append([*row])
                if len(sheet) > MOST_ROWS:
                    break
        except csv.Error as error:
            raise InputError(Problem(f"is not valid CSV: {error}.", str(path))) from None
        yield delimiter, sheet


def _sheets(path: Path) -> list[tuple[str, Sheet]]:
    import openpyxl

    def cells(*, data_only: bool) -> Iterator[tuple[str, Iterator[Any]]]:
        book = openpyxl.load_workbook(data, read_only=True, data_only=data_only, keep_links=False)
        return ((each.title, each.iter_rows(1, 2 * MOST_ROWS, 1, 50)) for each in book.worksheets[:30])

    data = io.BytesIO(read_bytes(path))
    try:
        if sum(each.file_size for each in zipfile.ZipFile(data).infolist()) > _LARGEST_UNPACKED:
            raise InputError(Problem(f"is over the limit of {_LARGEST_UNPACKED // 10**6} MB, unpacked.", str(path)))
        with warnings.catch_warnings(action="ignore"):
            return [
                (name, [list(map(_cell, *both)) for both in zip(saved, typed, strict=True)])
                for (name, saved), (_, typed) in zip(cells(data_only=True), cells(data_only=False), strict=True)
            ]
    except InputError:
        raise
    # A damaged workbook makes its parser raise nearly anything.
    except Exception:
        raise InputError(Problem("is not an .xlsx workbook, or is damaged or has a password.", str(path))) from None


def _cell(saved: Any, typed: Any) -> str | float:
    if (item := saved.value) is None:
        # A formula whose result is empty text has the type of text.
        return UNCALCULATED if typed.data_type == "f" and saved.data_type == "n" else ""
    return float(str(item)) if isinstance(item, int | float) and not isinstance(item, bool) else str(item).strip()

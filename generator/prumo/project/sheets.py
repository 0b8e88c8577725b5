"""A spreadsheet, saved as CSV or as .xlsx, as rows of cells."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from prumo.errors import InputError, Problem
from prumo.project.files import read_bytes, read_text

MOST_ROWS, _MOST_COLUMNS, _LARGEST_UNPACKED = 5000, 200, 30_000_000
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
            for row in islice(reader, 2 * MOST_ROWS):
                # A quoted cell may span lines, and a row's place in the list is its line.
                sheet += [[] for _ in range(reader.line_num - len(sheet) - 1)]
                sheet.append([cell.strip() for cell in row[:_MOST_COLUMNS]])
        except csv.Error as error:
            raise InputError(Problem(f"is not valid CSV: {error}.", str(path))) from None
        yield delimiter, sheet


def _sheets(path: Path) -> list[tuple[str, Sheet]]:
    import openpyxl

    def cell(item: object) -> str | float:
        is_number = isinstance(item, int | float) and not isinstance(item, bool)
        return float(str(item)) if is_number else "" if item is None else str(item).strip()

    data = io.BytesIO(read_bytes(path))
    try:
        if sum(each.file_size for each in zipfile.ZipFile(data).infolist()) > _LARGEST_UNPACKED:
            raise InputError(Problem(f"is over the limit of {_LARGEST_UNPACKED // 10**6} MB, unpacked.", str(path)))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True, keep_links=False)
            rows = (each.iter_rows(1, 2 * MOST_ROWS, 1, 50, values_only=True) for each in book.worksheets[:30])
            return [(each.title, [list(map(cell, row)) for row in own]) for each, own in zip(book, rows, strict=False)]
    except InputError:
        raise
    # A damaged workbook makes its parser raise nearly anything.
    except Exception:
        raise InputError(Problem("is not an .xlsx workbook, or is damaged or has a password.", str(path))) from None

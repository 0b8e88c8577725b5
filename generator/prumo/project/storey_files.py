"""The rows of each storey table, from the project, a TOML file or a spreadsheet's CSV."""

import re
from collections.abc import Mapping
from itertools import pairwise, zip_longest
from pathlib import Path

from prumo.errors import Collector, InputError, Problem
from prumo.project.files import named_file
from prumo.project.headings import find_header, no_header, unit_of
from prumo.project.schema.places import MOST_STOREYS
from prumo.project.schema.storey_tables import QUANTITIES, Row, Rows, StoreyTable
from prumo.project.sheets import UNCALCULATED, is_workbook, readings_of
from prumo.project.source import Source, read_source
from prumo.project.validation import validate

_FOOTER = re.compile(r"(?i)(tota(l|is)|soma|sum|fonte|source|notas?|notes?|obs)\b|[Σ∑]")
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def load_storeys(folder: Path, tables: Mapping[str, StoreyTable], source: Source) -> dict[str, tuple[Row, ...]]:
    """From the bottom up, whichever way they were written."""
    faults, result = Collector(), {}
    for name, table in tables.items():
        key = ("storey_tables", name, "file" if table.file else "levels")
        with faults:
            rows = table.levels
            if table.file:
                if not (path := named_file(folder, table.file)):
                    advice = "" if table.file.isprintable() else "Write a path with /, as a backslash is an escape."
                    message = f'there is no "{table.file}" in the project\'s folder. {advice}'
                    raise InputError(source.problem(key, message))
                rows = validate(Rows, read_source(path)).levels if path.suffix.lower() == ".toml" else _read_sheet(path)
            rows = tuple(sorted((row for row in rows if row.z or row.displacement), key=lambda row: row.z))
            if objection := _objection(rows):
                raise InputError(source.problem(key, objection))
            result[name] = rows
    faults.raise_any()
    return result


def _objection(rows: tuple[Row, ...]) -> str | None:
    if not rows:
        return "the table has no level above the base."
    if len(rows) > MOST_STOREYS:
        return f"the table is over the limit of {MOST_STOREYS} levels."
    for below, above in pairwise([0.0, *(row.z for row in rows)]):
        if not 0.3 <= above - below <= 30:
            return (
                f"the storey from z = {below:g} to {above:g} m is implausible. z is each level's height above the base."
            )
    if sum(row.horizontal_force * row.z for row in rows) * rows[-1].displacement <= 0:
        return "the top must move the way that the horizontal forces push it. Check their signs."
    if len({row.service_displacement is None for row in rows}) > 1:
        return "the service displacement is given for some levels only."
    return None


def _read_sheet(path: Path) -> tuple[Row, ...]:
    file = str(path)
    sheets = list(readings_of(path))
    readings = [(name, sheet, found) for name, sheet in sheets if (found := find_header(sheet, file))]
    if not readings:
        raise InputError(no_header((sheet for _, sheet in sheets), file))
    if is_workbook(path) and len(readings) > 1:
        raise InputError(
            Problem(f'the sheets "{readings[0][0]}" and "{readings[1][0]}" both hold a table. Keep one.', file)
        )
    delimiter, sheet, (start, columns) = readings[0]
    header, body = (
        list(map(str, sheet[start])),
        [(n, row) for n, row in enumerate(sheet[start + 1 :], start + 2) if any(row)],
    )
    # The units may have a row of their own, under the names.
    if body and not any(isinstance(cell, float) or re.search("[0-9=]", cell) for cell in body[0][1]):
        header = [
            f"{name} ({str(unit).strip('()[]')})" if unit else name
            for name, unit in zip_longest(header, body.pop(0)[1], fillvalue="")
        ]
    body = [(line, row) for line, row in body if not _is_a_footer(row, columns["z"])]
    units = {key: unit_of(header[index], key, file, start + 1) for key, index in columns.items() if key != "level"}
    texts = [
        (cell, key) for _, row in body for key in units for cell in row[columns[key] :][:1] if isinstance(cell, str)
    ]
    # Commas between cells suggest decimal points, and one number that only fits that way confirms them.
    is_a_point = delimiter == "," and any(
        "." in cell and _TWO_WAYS.fullmatch(cell) and _cannot_be_thousands(cell, key, units[key]) for cell, key in texts
    )
    mark = _decimal_mark([cell for cell, _ in texts], is_a_point, file)

    rows, problems = [], []
    for line, row in body:
        if any(row[len(header) :]):
            problems.append(
                Problem("has more cells than the header. Is a decimal comma splitting a number?", file, line)
            )
            continue
        row = row + [""] * len(header)
        numbers: dict[str, float] = {}
        for key, size in units.items():
            try:
                numbers[key] = QUANTITIES[key].read(_number(row[columns[key]], mark) * size)
            except ValueError as error:
                problems.append(Problem(str(error), file, line, header[columns[key]]))
        if len(numbers) == len(units):
            level = row[columns["level"]] if "level" in columns else ""
            rows.append(Row.model_validate({"level": level if isinstance(level, str) else f"{level:g}", **numbers}))
    if problems:
        raise InputError(*problems)
    return tuple(rows)


def _is_a_footer(row: list[str | float], z: int) -> bool:
    """A total or a remark, which has no height."""
    height = "".join(map(str, row[z : z + 1]))
    return bool(_FOOTER.match(str(next(filter(None, row))))) and not re.match(r"[-+]?[0-9]", height)


def _cannot_be_thousands(cell: str, key: str, size: float) -> bool:
    try:
        QUANTITIES[key].read(float(re.sub("[.,]", "", cell)) * size)
    except ValueError:
        return True
    return False


def _decimal_mark(cells: list[str], is_a_point: bool, file: str) -> str:
    """One mark for the whole file, told by the numbers that can only be read one way."""
    plain = [cell for cell in cells if not _TWO_WAYS.fullmatch(cell)]
    marks = {found[1] for cell in plain if (found := re.search(r"([.,])[0-9]*$", cell)) and cell.count(found[1]) == 1}
    if len(marks) > 1:
        raise InputError(Problem("mixes decimal points and decimal commas. Use one throughout.", file))
    if not marks and not is_a_point and len(plain) < len(cells):
        unclear = next(cell for cell in cells if cell not in plain)
        raise InputError(Problem(f'"{unclear}" is ambiguous: nothing in the file tells decimals from thousands.', file))
    return marks.pop() if marks else "."


def _number(cell: str | float, mark: str) -> float:
    if isinstance(cell, float):
        return cell
    if cell == UNCALCULATED:
        raise ValueError("this formula has no saved result. Open the workbook in a spreadsheet program, and save it.")
    group = r"[,\s]" if mark == "." else r"[.\s]"
    text = cell.replace("−", "-")
    if not re.fullmatch(
        rf"[-+]?(?=.*[0-9])([0-9]{{1,3}}({group}[0-9]{{3}})+|[0-9]*)([{mark}][0-9]*)?([eE][-+]?[0-9]{{1,2}})?", text
    ):
        raise ValueError(f'"{cell}" is not a number.' if cell else "this cell is empty.")
    return float(re.sub(group, "", text).replace(mark, "."))

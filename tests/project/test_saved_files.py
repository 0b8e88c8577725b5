"""Files as people save them give the result of a clean file, or a message that names the cause."""

import csv
import datetime
import re
import shutil

import openpyxl
import pytest

import prumo
from prumo.project.load import load_project
from support import CASES, SMALL_PRISM, numbers, problems, rewrite, run, write

CHANGES = {
    "curly quotes": lambda text: re.sub('"([^"\n]*)"', r"“\1”", text),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "letter case": lambda text: (
        text.replace("[wind]", "[WIND]")
        .replace("fck", "Fck")
        .replace('"IV"', '"iv"')
        .replace("true", "TRUE")
        .replace('type = "concrete"', 'type = "Concrete"')
        .replace("NBR", "nbr")
    ),
    "bare decimal comma": lambda text: text.replace('"1,5 kN/m²"', "1,5"),
    "tonnes-force": lambda text: text.replace('"6 kN/m²"', f'"{6 / 9.80665:.12f} tf/m2"'),
}


@pytest.mark.parametrize("change", CHANGES)
def test_toml_from_a_word_processor(starter, change):
    clean = numbers(starter)
    write(starter, "project.toml", CHANGES[change]((starter / "project.toml").read_text(encoding="utf-8")))
    assert numbers(starter) == pytest.approx(clean)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("date", ["05/03/2026", '"5/3/2026"'])
def test_dates_are_day_first_and_a_titles_own_quotes_stay(tmp_path, encoding, date):
    text = SMALL_PRISM.replace("Prism", "Ed. “Água”, = 2,5") + f"project.date = {date}\n"
    (tmp_path / "project.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    heading = load_project(tmp_path).inputs.project
    assert (heading.title, heading.date) == ("Ed. “Água”, = 2,5", datetime.date(2026, 3, 5))


def test_what_reads_two_ways_is_named(starter, tmp_path):
    rewrite(starter, ("[0, 5, 10, 15]", "[0, 2,5, 10, 15]"))
    assert "2,5 in this list is ambiguous" in problems(starter)[0].message
    write(tmp_path, "project.toml", SMALL_PRISM.replace("height = 30", "height = 3.500"))
    assert not any("thousands" in each for each in prumo.check(tmp_path).warnings)
    table = (
        "storey_tables.t = "
        "{ material = 'steel', levels = [{ z = 3, vertical_load = 1.250, horizontal_force = 9, displacement = 0.01 }] }"
    )
    write(tmp_path, "project.toml", f"{SMALL_PRISM}codes.steel = 'NBR 8800:2008'\n{table}")
    assert "vertical_load was read as 1.25" in prumo.check(tmp_path).warnings[0]


def test_a_workbook_in_a_folder_with_accents_under_an_ascii_locale(tmp_path):
    folder = shutil.copytree(CASES / "storey-tables", tmp_path / "Obras de São João" / "Edifício 1")
    clean, book = numbers(folder), openpyxl.Workbook()
    sheet = book.create_sheet("Dados")
    head, *rows = csv.reader((folder / "steel.csv").read_text(encoding="utf-8").splitlines())
    for row in (
        ["Título"],
        [],
        *zip(*(name.upper().partition(" (")[::2] for name in head), strict=True),
        *([float(cell) for cell in row] for row in rows),
    ):
        sheet.append([None, *row])
    (folder / "dados").mkdir()
    book.save(folder / "dados" / "Aço.XLSX")
    rewrite(folder, ('"steel.csv"', r"'dados\Aço.XLSX'"))
    assert numbers(folder) == pytest.approx(clean)
    built = run(
        "build", folder, "--no-pdf", "--out", tmp_path / "saída", env={"LC_ALL": "C", "PYTHONWARNDEFAULTENCODING": "1"}
    )
    assert (built.returncode, "generator" in built.stderr) == (0, False)
    book.copy_worksheet(sheet)
    book.save(folder / "dados" / "Aço.XLSX")
    assert "both hold a table" in problems(folder)[0].message
    write(folder, "dados/Aço.XLSX", "not a workbook")
    assert "is not an .xlsx" in problems(folder)[0].message

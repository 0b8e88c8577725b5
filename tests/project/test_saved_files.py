"""Files as people save them give the result of a clean file, or a message that names the cause."""

import csv
import datetime
import os
import re
import shutil
import sys
import unicodedata

import openpyxl
import pytest

import prumo
from prumo.project.load import load_project
from support import CASES, SMALL_PRISM, numbers, problems, rewrite, run, tree, write

CHANGES = {
    "curly quotes": lambda text: re.sub('"([^"\n]*)"', r"“\1”", text),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "letter case": lambda text: (
        text.replace("[wind]", "[WIND]")
        .replace("fck", "Fck")
        .replace('"IV"', '"iv"')
        .replace("true", "TRUE")
        .replace('type = "concrete"', 'Type = "Concrete"')
        .replace('"all"', '"ALL"')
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


def test_reference_values_and_overrides_in_capitals_still_count(starter):
    write(starter, "overrides.toml", '[wind.y.ca]\nValue = 1.11\nREASON = "Chart"')
    write(starter, "expected.toml", '[[Expect]]\nsource = "x"\ntolerance = "1 %"\nValues = { "wind.y.ca" = 1.5 }')
    assert numbers(starter)["wind.y.ca"] == 1.11
    assert [(each.id, each.number) for each in load_project(starter).references] == [("wind.y.ca", 1.5)]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[0, 5, 10, 15]", '["10 cm", 4,5, 10, 15]', "4,5 in this list is ambiguous"),
        ('"6 kN/m²"', '"-1.250 kN/m²"', 'Write "-1250 kN/m²"'),
        ("[wind]", "[ação]", "accents needs quotes"),
        ("[wind]", '[wind]\nfile = "dados\\pav.csv"', "Write a path with /"),
    ],
)
def test_a_slip_is_named(starter, old, new, words):
    rewrite(starter, (old, new))
    assert words in " ".join(each.message for each in problems(starter))


@pytest.mark.parametrize("name", ["../site.toml.txt", "site.toml"])
def test_defaults_that_would_not_be_read(starter, name):
    write(starter, name, "[defaults.analysis]\nmodulus = 'Eci'")
    assert "does not read these defaults" in problems(starter)[0].message


HEADER = "Pavimento;Cota (m);Carga vertical (kN);Força horizontal (kN);Deslocamento (cm)\n"
TABLE = HEADER + "1;3;5456,0;41;1,6\n2;6;5000;40;2,5\n"


def with_table(folder, text, name="t.csv"):
    write(folder, name, text)
    table = f"storey_tables.t = {{ material = 'steel', file = '{name}' }}"
    write(folder, "project.toml", f"{SMALL_PRISM}codes.steel = 'NBR 8800:2008'\n{table}")
    return folder


@pytest.mark.parametrize(
    "text",
    [
        TABLE + "Total;;10456;81;\nFonte: programa 2\n",
        TABLE.replace("Deslocamento", "Deslocamento acumulado"),
        TABLE.replace("Cota", "Nível"),
        HEADER.replace(";", ",") + "1,3.000,5456,41,1.600\n2,6.000,5000,40,2.500\n",
    ],
)
def test_storey_tables_as_exported(tmp_path, text):
    rows = load_project(with_table(tmp_path, text)).storeys["t"]
    read = [number for row in rows for number in (row.z, row.vertical_load, row.horizontal_force, row.displacement)]
    assert read == pytest.approx([3, 5456, 41, 0.016, 6, 5000, 40, 0.025])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TABLE.replace("Deslocamento", "Deslocamento entre pavimentos"), "from the base"),
        (TABLE.replace("Deslocamento", "Desloc. rel."), "from the base"),
        (TABLE.replace("Deslocamento", "Deslocamento de 2ª ordem"), "first-order"),
        (TABLE.replace("Carga vertical", "Σ Carga vertical"), "own loads"),
        (TABLE.replace("Força", "Cortante"), "own loads"),
        (TABLE.replace("Cota", "Pé-direito"), "no header for the z"),
        (HEADER.replace(";", ",") + "1,3,5.456,41,16\n", "ambiguous"),
        pytest.param(TABLE + "\n" * 12000 + "3;9;1;1;3", "over the limit", id="far"),
    ],
)
def test_storey_tables_that_could_mislead(tmp_path, text, words):
    assert words in problems(with_table(tmp_path, text))[0].message


def test_a_row_of_formulas_that_were_never_calculated(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADER.split(";"), [1, 3, 5000, 40, 1.5], ["=A2+1", "=B2+3", "=C2", "=D2", "=2*E2"]):
        book.active.append(row)
    book.save(with_table(tmp_path, "", "t.xlsx") / "t.xlsx")
    assert "no saved result" in problems(tmp_path)[0].message


@pytest.mark.skipif(sys.platform != "linux", reason="other systems store only well-formed names")
def test_file_names_from_other_systems(tmp_path):
    folder, drawing = tmp_path / "São João", '<svg xmlns="http://www.w3.org/2000/svg"/>'
    write(folder, "project.toml", SMALL_PRISM)
    write(folder, "text/fundações.md", "#\u00a0Fundações\n\n![a](assets/situação.svg)\n\n![b](assets/vão.svg)")
    write(folder, unicodedata.normalize("NFD", "assets/situação.svg"), drawing)
    write(folder, os.fsdecode("assets/vão.svg".encode("cp1252")), drawing)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    built = run("build", folder, "--no-pdf", "--out", tmp_path / "site", env=ascii_only)
    assert built.returncode == 0, built.stderr
    assert sorted(tree(tmp_path / "site" / "São João" / "assets")) == ["situação.svg", "vão.svg"]

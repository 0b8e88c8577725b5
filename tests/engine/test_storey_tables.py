import shutil

import pytest

import prumo
from support import CASES, numbers, problems, write

ROWS = [(3 * k, 1250.5, 40, 0.002 * k) for k in range(1, 5)]
HEADER = "z (m),vertical load (kN),horizontal force (kN),displacement (m)"


@pytest.fixture
def tables(tmp_path):
    return shutil.copytree(CASES / "storey-tables", tmp_path / "projects" / "tables")


def test_references_are_met_and_large_sway_fails():
    checks = prumo.check(CASES / "storey-tables").checks
    assert {id for id, check in checks.items() if check["verdict"] in ("fail", "not-calculated")} == {
        "storey_tables.steel.b2"
    }
    assert sum(id.startswith("expected.") for id in checks) == 9


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("t.csv", "\n".join([HEADER, *(",".join(map(str, row)) for row in ROWS)])),
        ("t.csv", "\n".join([HEADER, *(f"{z},{p},{-f},{-u}" for z, p, f, u in reversed(ROWS)), "0,0,0,0"])),
        (
            "t.csv",
            "T\n\nDESLOCAMENTO [cm];Cota (cm);Carga vertical (kN);Força horizontal (N)\n"
            + "\n".join(f"0,{2 * k};{300 * k};1.250,5;40.000" for k in range(1, 5)),
        ),
        (
            "t.toml",
            "".join(
                "[[levels]]\nz = {}\nvertical_load = {}\nhorizontal_force = {}\ndisplacement = {}\n".format(*row)
                for row in ROWS
            ),
        ),
    ],
)
def test_the_same_table_however_it_is_written(tables, name, text):
    write(tables, name, text)
    values = numbers(tables, {"storey_tables.steel.file": name})
    assert values["storey_tables.steel.gamma_z"] == pytest.approx(1 / (1 - 1250.5 * 0.02 / 1200))
    assert values["storey_tables.steel.storeys.1.b2"] == pytest.approx(1 / (1 - 0.002 / 3 * 5002 / 160 / 0.85))


def test_drift_is_checked_on_service_displacements(tables):
    write(tables, "steel.csv", f"{HEADER},service displacement (mm)\n3,100,10,0.01,2\n6,100,10,0.02,9")
    checks = prumo.check(tables).checks
    assert checks["storey_tables.steel.drift.top"] == {"verdict": "pass", "ratio": pytest.approx(9 / 15)}
    assert checks["storey_tables.steel.drift.storey"] == {"verdict": "fail", "ratio": pytest.approx(7 / 6)}


def test_a_negative_b2_is_no_number(tables):
    write(tables, "steel.csv", f"{HEADER}\n3,9000,10,0.01")
    calculation = prumo.check(tables)
    assert "storey_tables.steel.storeys.1.b2" not in calculation.values
    assert calculation.checks["storey_tables.steel.b2"] == {"verdict": "fail", "ratio": None}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER.replace(" (m)", "") + "\n3,100,10,0.01", "needs a fitting unit"),
        (HEADER + "\n3,100,10,0,01", "decimal comma"),
        (HEADER + "\n3,,10,0.01", "empty"),
        (HEADER + "\n3,100,10,16.3", "implausible"),
        (HEADER.replace(",", ";") + "\n3;1.250;10;1", "ambiguous"),
        ("a,b\n1,2", "no header"),
        (HEADER.replace("vertical", "cumulative vertical") + "\n3,100,10,0.01", "own loads"),
    ],
)
def test_refusals(tables, text, cause):
    write(tables, "steel.csv", text)
    problem = problems(tables)[0]
    assert (problem.file, cause in problem.message) == (str(tables / "steel.csv"), True)


def test_a_changed_table_is_built_again(tables, tmp_path):
    prumo.build(tables, tmp_path / "site", pdf=False)
    write(tables, "steel.csv", f"{HEADER}\n3,100,10,0.01")
    assert prumo.build(tables, tmp_path / "site", pdf=False).projects[0].status == "built"


def test_a_low_concrete_table_does_not_pass_by_default(tables):
    write(tables, "concreto.csv", f"{HEADER}\n3,9000,10,0.01")
    assert prumo.check(tables).checks["storey_tables.concrete.b2"]["verdict"] == "fail"

import pytest

import prumo
from prumo.project.toml_lines import key_lines
from support import line_of, numbers, problems, rewrite, write


def test_all_of_a_files_errors_come_at_once_each_with_its_line(office):
    faults = {
        "materials.concrete.agregate": ('aggregate = "limestone"', 'agregate = "limestone"', '"aggregate"'),
        "sections.beam.b": ('b = "20 cm", h = "40 cm"', 'b = 0.2, h = "40 cm"', '"0.2 m"'),
        "building.columns.3.section": ('section = "centre"', 'section = "center"', '"centre"'),
        "building.columns.2.at.4": ('"C5"]', '"D5"]', "A to C"),
        "actions.live.floor_loads.1.levels": ('"1-10", value = 1.565', '"1-11", value = 1.565', "0 to 10"),
        "v0": ('v0 = "45 m/s"', "v0 = 45 m/s", "needs quotes"),
        "wind.terrain": ('terrain = "IV"', 'terrain = "VI"', "not one of the choices"),
        "combinations.C1.liev": ("live = 0.7", "liev = 0.7", '"live"'),
    }
    rewrite(office, *((old, new) for old, new, _ in faults.values()))
    found = {problem.key: problem for problem in problems(office)}
    assert found.keys() == faults.keys()
    for key, (_, new, advice) in faults.items():
        assert (found[key].file, found[key].line) == (str(office / "project.toml"), line_of(office, new))
        assert advice in found[key].message


def test_a_misspelt_required_key_is_one_error(office):
    rewrite(office, ("fck =", "fk ="))
    assert [problem.message for problem in problems(office)] == ['unknown key. Did you mean "fck"?']


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('wind = "NBR 6123:1988"', "", "needs the edition"),
        ("NBR 6118:2014", "NBR 6118", "not one of the choices"),
        ("format = 1", "format = 2", "later Prumo"),
        ("[0.1, 4.5, 8.9]", "[0,1, 4,5, 4,4]", "reads as two numbers"),
        ("[29, 0], [29, 9]", "[29, 9], [29, 0]", "must not cross"),
        ("[29, 0], [29, 9]", "[9, 0], [9, 9]", "outside the outline"),
        ('use = "residential"', "", 'needs "use"'),
        ("count = 10", "count = 10000", "500"),
        ('"1-10", value = 1', '"1-9", value = 1', "level 10 carries no load"),
        ('on = "all"', 'on = "x"', "no beams run along y"),
    ],
)
def test_refusals(office, old, new, cause):
    rewrite(office, (old, new))
    assert cause in problems(office)[0].message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(office, encoding):
    clean = numbers(office)
    text = (office / "project.toml").read_text(encoding="utf-8")
    (office / "project.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert numbers(office) == clean


def test_other_units_give_the_same_results(office):
    expected = numbers(office)
    rewrite(
        office, ('"25 MPa"', '"2,5 kN/cm2"'), ('"80 cm"', '"800 mm"'), ('"45 m/s"', '"162 km/h"'), ('"3 m"', '"300 cm"')
    )
    assert numbers(office) == pytest.approx(expected, abs=1e-9)


def test_site_defaults_fill_in_and_their_faults_point_at_site_toml(office):
    rewrite(office, ('terrain = "IV"\n', ""))
    write(office.parent, "site.toml", '[defaults.wind]\nv0 = 30\nterrain = "II"\n')
    assert [numbers(office)[id] for id in ("wind.v0", "wind.gradient_height")] == [45, 300]
    write(office.parent, "site.toml", '[defaults.wind]\n\nterrain = "2"\n')
    (problem,) = problems(office)
    assert (problem.file, problem.line) == (str(office.parent / "site.toml"), 3)


def test_settings_change_keys_and_list_items(office):
    changed = numbers(office, {"sections.beam.h": "70 cm", "building.storeys.1.height": 3.5})
    assert (changed["sections.beam.area"], changed["building.height"]) == pytest.approx((0.14, 35))
    assert str(problems(office, {"wind.vo": 40})[0]) == '--set: wind.vo: unknown key. Did you mean "v0"?'


def test_a_misnamed_overrides_file_is_not_passed_over(office):
    write(office, "override.toml", "")
    assert "overrides.toml" in problems(office)[0].message


def test_lines_of_keys():
    text = '''a = """x
= [ y""" # c = 1
[t."u.v"]
list = [ # ]
  1.5, { k = "]" },

  [2],
]
[[g]]
[[g]]
when = 2026-01-02 10:00:00
[g.h]
i.j = 1
'''
    lines = key_lines(text)
    assert lines["t", "u.v", "list", 1, "k"] == 5
    assert lines["t", "u.v", "list", 2, 0] == 7
    assert (lines["g", 1, "when"], lines["g", 1, "h", "i", "j"]) == (11, 13)


def test_the_schema_describes_keys_and_units():
    wind = prumo.schema()["$defs"]["Wind"]
    assert wind["additionalProperties"] is False
    assert wind["properties"]["v0"]["x-unit"] == "m/s"

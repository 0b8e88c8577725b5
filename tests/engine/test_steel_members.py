"""Members under given forces. The published examples are quoted at second hand, and those of 2024 are recomputed."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prumo
from steel import member
from support import CASES, write

S7 = 'material = "a572", plates = { d = 650, bf = 400, tw = 8, tf = 9.5 }'
EXAMPLES = {
    "Pfeil 5.8.2, short": ("a36", "W 150x37.1", "length = 2.1, axial = -1", "compression_resistance", 921, 921),
    "Pfeil 5.8.2, long": ("a36", "W 150x37.1", "length = 6, axial = -1", "compression_resistance", 308, 308),
    "Pfeil, FLT": ("a572", "W 410x38.8", "length = 2.5, cb = 1.67, moment = 1", "bending_resistance", 231.09, 196.87),
    "Pfeil, shear": ("a572", "W 410x38.8", "length = 2.5, shear = 1", "shear_resistance", 481, 481),
    "Fakury 7.8.3c": ("a36", "L 88.9x7.94", "length = 3.4, axial = -1", "compression_resistance", 61.06, 61.06),
}


def test_the_steel_offices_members():
    result = prumo.check(CASES / "steel-members")
    failed = [id for id, check in result.checks.items() if check["verdict"] in ("fail", "not-calculated")]
    assert sum(id.startswith("expected.") for id in result.checks) == 12
    assert failed == ["steel_members.brace.slenderness"]


@pytest.mark.parametrize("year", [2008, 2024])
@pytest.mark.parametrize("example", EXAMPLES)
def test_published_resistances(tmp_path, example, year):
    material, profile, keys, name, *expected = EXAMPLES[example]
    values, _ = member(tmp_path, f'material = "{material}", profile = "{profile}"', keys, year)
    assert values[name] == pytest.approx(expected[year == 2024], rel=0.01)


@pytest.mark.parametrize("year", [2008, 2024])
def test_fakury_9_5_4_beam_column(tmp_path, year):
    keys = "length = 4, unbraced = { minor = 2, torsion = 2, flange = 2 }, axial = -916.8, moment = 220.32"
    values, _ = member(tmp_path, 'material = "a572", profile = "W 360x79"', keys, year)
    found = [values[name] for name in ("compression_resistance", "bending_resistance", "interaction")]
    assert found == pytest.approx([2809, 450.7, 0.76], rel=0.01)


@pytest.mark.parametrize(
    ("year", "expected"),
    [
        (2008, {"compression.q": 0.43, "compression_resistance": 1549}),
        (2024, {"compression.effective_area": 80.8e-4, "compression_resistance": 2016.5}),
    ],
)
def test_fakury_7_8_1_slender_plates(tmp_path, year, expected):
    values, _ = member(tmp_path, S7, "length = 10, unbraced = { minor = 5, torsion = 5 }, axial = -1", year)
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("year", [2008, 2024])
def test_pfeil_2_3_8_channel_welded_by_its_web(tmp_path, year):
    keys = 'length = 3, axial = 1, connection = { type = "welded", length = "10 cm" }'
    values, _ = member(tmp_path, 'material = "a36", profile = "U 381x50.4"', keys, year)
    assert [values["tension.yield"], values["tension.rupture"]] == pytest.approx([1459, 1522], rel=0.01)


# From the tests of manoeleng/portico-core, an independent program for the 2024 edition.
@pytest.mark.parametrize(("length", "cb", "moment"), [(3, 1, 1171.1), (8, 1, 871.6), (8, 1.5, 951.2), (10, 1, 609.2)])
def test_slender_web(tmp_path, length, cb, moment):
    section = 'material = "a36", plates = { d = 1000, bf = 300, tw = 5, tf = 16 }'
    values, _ = member(tmp_path, section, f"length = {length}, cb = {cb}, moment = 1", 2024)
    assert values["bending_resistance"] == pytest.approx(moment, rel=1e-3)


def test_elastic_lateral_buckling_is_timoshenkos(tmp_path):
    values, _ = member(tmp_path, 'material = "a36", profile = "VS 550x88"', "length = 14, moment = 1")
    E, G, Iy, J, Cw = 2e8, 7.7e7, 4168e-8, 72.7e-8, 2971144e-12
    critical = math.pi / 14 * math.sqrt(E * Iy * G * J + (math.pi * E / 14) ** 2 * Iy * Cw)
    assert values["bending_resistance"] == pytest.approx(critical / 1.1, rel=1e-3)


@pytest.mark.parametrize(("year", "kv"), [(2008, 5), (2024, 5.34)])
def test_a_thin_web_buckles_in_shear(tmp_path, year, kv):
    values, _ = member(tmp_path, 'material = "a36", profile = "VS 1000x140"', "length = 3, shear = 1", year)
    assert values["shear_resistance"] == pytest.approx(1.24 * 1.21 * kv * 800 / (975 / 8) ** 2 * 1200 / 1.1)
    stiffened, _ = member(
        tmp_path, 'material = "a36", profile = "VS 1000x140"', "length = 3, shear = 1, stiffeners = 0.975", year
    )
    assert stiffened["shear.kv"] == pytest.approx(10)


def test_biaxial_bending_with_the_minor_axis_at_its_cap(tmp_path):
    keys = "length = 1, moment = 100, minor_moment = -20"
    values, _ = member(tmp_path, 'material = "a36", profile = "W 310x44.5"', keys)
    assert values["interaction"] == pytest.approx(100 / (712.8 * 0.25 / 1.1) + 20 / (1.5 * 103 * 0.25 / 1.1), rel=2e-3)


def test_cb_from_quarter_moments(tmp_path):
    keys = "length = 6, moment = 100, quarter_moments = [75, 100, 75]"
    assert member(tmp_path, 'material = "a36", profile = "W 310x44.5"', keys)[0]["cb"] == pytest.approx(12.5 / 11)


SHORT_BOLTS = 'connection = { type = "bolted", diameter = 16, holes_across = 1, length = 40 }'


def test_a_short_connection_is_forbidden_in_2008_and_floored_in_2024(tmp_path):
    section, keys = 'material = "a36", profile = "L 76.2x9.52"', f"length = 2, axial = 10, {SHORT_BOLTS}"
    assert member(tmp_path, section, keys)[1]["rupture"] == "fail"
    assert member(tmp_path, section, keys, 2024)[0]["tension.ct"] == pytest.approx(76.2 / (2 * 76.2 - 9.52))


def test_a_round_bar_breaks_at_its_thread(tmp_path):
    values, _ = member(tmp_path, 'material = "a36", profile = "BR 25.4"', "length = 9, axial = 10")
    assert values["tension_resistance"] == pytest.approx(0.75 * math.pi * 2.54**2 / 4 * 40 / 1.35)


def test_spacer_plates(tmp_path):
    section = 'material = "a36", profile = "2L 76.2x9.52", gap = 9.5'
    # Half of 319/2.32, times 1.49 cm, is 1.02 m.
    verdicts = [member(tmp_path, section, f"length = 3.19, axial = -1, spacers = {s}")[1]["spacers"] for s in (1, 1.05)]
    assert verdicts == ["pass", "fail"]


@pytest.mark.parametrize(
    ("profile", "forces", "check"),
    [
        ('"2L 76.2x9.52", gap = 8', "axial = -5, moment = 0.1", "bending"),
        ('"L 76.2x9.52"', "shear = 1", "shear"),
        ('"L 76.2x9.52"', "axial = 1", "rupture"),
        ('"BR 25.4"', "axial = -1", "compression"),
        ('"L 127x6.35"', "axial = -1", "compression"),
        ('"U 305x30.8"', "minor_moment = 1", "minor_bending"),
    ],
)
def test_what_has_no_rule_never_passes(tmp_path, profile, forces, check):
    values, verdicts = member(tmp_path, f'material = "a572", profile = {profile}', f"length = 2, {forces}", 2024)
    assert verdicts[check] == "not-calculated"
    assert "interaction" not in values
    assert not prumo.check(tmp_path).is_ok


def test_an_override_reaches_the_verdict(tmp_path):
    write(tmp_path, "overrides.toml", '[steel_members.m.compression.chi]\nvalue = 0.5\nreason = "Test"')
    values, _ = member(tmp_path, 'material = "a36", profile = "W 150x37.1"', "length = 2.1, axial = -1")
    assert values["compression_resistance"] == pytest.approx(0.5 * 47.8 * 25 / 1.1, rel=2e-3)


@settings(max_examples=25)
@given(
    profile=st.sampled_from(["W 150x22.5", "W 410x38.8", "VS 1000x140", "CS 300x62", "U 152.4x12.2"]),
    length=st.floats(0.3, 15),
    cb=st.floats(1, 3),
    year=st.sampled_from([2008, 2024]),
)
def test_resistances_never_grow_with_length_nor_pass_yield(tmp_path_factory, profile, length, cb, year):
    folder, section = tmp_path_factory.mktemp("member"), f'material = "a572", profile = "{profile}"'
    short, long = (
        member(folder, section, f"length = {each}, cb = {cb}, axial = -1, moment = 1", year)[0]
        for each in (length, 1.2 * length)
    )
    assert long["compression_resistance"] < short["compression_resistance"] < short["sections.s.area"] * 345e3 / 1.1
    assert long["bending_resistance"] <= short["bending_resistance"] <= short["sections.s.zx"] * 345e3 / 1.0999

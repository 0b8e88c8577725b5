"""Concrete members under given forces. The published examples are quoted at second hand."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prumo
from concrete import beam, column, project
from support import CASES, assert_substitutions_hold, problems, write

BARS = 'bars = { diameter = "20 mm", per_b_face = 2, per_h_face = 4 }'


def test_the_published_columns():
    result = prumo.check(CASES / "concrete-columns")
    assert sum(id.startswith("expected.") for id in result.checks) == 14
    assert {check["verdict"] for id, check in result.checks.items() if id.startswith("expected.")} == {"pass"}
    kimura = [
        result.values[f"concrete_columns.wide.along_b.{key}"]["value"] for key in ("kappa", "total_moment_diagram")
    ]
    assert kimura == pytest.approx([63.86, 302.74], rel=0.01)


def test_kimura_17_double_curvature(tmp_path):
    keys = "length = 3, axial = -2100, along_h = { top = 70, bottom = -40 }, along_b = { top = 60, bottom = -50 }"
    values, _ = column(tmp_path, "b = 20, h = 60", keys)
    found = [values[f"along_{side}.{key}"] for key in ("alpha_b", "slenderness", "limit_slenderness") for side in "hb"]
    assert found == pytest.approx([0.4, 0.4, 17.3, 52.0, 64.2, 67.0], rel=0.005)


def test_franco_creep(tmp_path):
    """The example's force already has γn, and its κ is read from a chart."""
    write(tmp_path, "overrides.toml", '"concrete_columns.m.along_b.kappa" = { value = 58.59, reason = "Chart." }')
    keys = (
        f"length = 2.55, axial = {-473.8 / 1.2}, creep = true, bars = "
        f'{{ diameter = "16 mm", per_b_face = 2, per_h_face = 3 }}'
    )
    values, _ = column(tmp_path, "b = 15, h = 25", keys, fck=25, material=', aggregate = "granite"')
    found = [values[f"along_b.{key}"] for key in ("creep_load", "creep_eccentricity", "total_moment_diagram")]
    assert values["gamma_n"] == pytest.approx(1.2)
    assert found == pytest.approx([3027, 0.00741, 19.56], rel=0.01)


def test_carvalho_bending(tmp_path):
    light, _ = beam(tmp_path, "b = 12, h = 35", "moment = 17.08, effective_depth = 29", fck=20)
    heavy, _ = beam(tmp_path, "b = 12, h = 35", "moment = 63, effective_depth = 29, compression_depth = 3.6", fck=20)
    found = [light["bottom.required_steel"], heavy["bottom.required_steel"], heavy["bottom.compression_steel"]]
    assert found == pytest.approx([1.46e-4, 5.93e-4, 2.43e-4], rel=0.01)


def test_carvalho_shear(tmp_path):
    values, verdicts = beam(tmp_path, "b = 25, h = 90", "shear = 357.7, effective_depth = 80", fck=20)
    keys = "strut_resistance_i concrete_share links_i strut_resistance_ii concrete_share_ii links_ii"
    assert [values[f"shear.{key}"] for key in keys.split()] == pytest.approx(
        [709.8, 132, 7.2e-4, 614, 70.2, 5.3e-4], rel=0.01
    )
    assert verdicts["shear"] == "pass"
    assert values["shear.leg_area"] / values["shear.spacing"] >= 7.2e-4


def test_a_cracked_beams_deflection_by_hand(tmp_path):
    values, _ = beam(tmp_path, "b = 20, h = 50", "moment = 100, span = 5, service_load = 18", fck=25)
    E, steel, d = 0.8625 * 5600 * 5e3, values["bottom.steel"], values["bottom.depth"]
    n, gross, moment = 210e6 / E, 0.2 * 0.5**3 / 12, 18 * 25 / 8
    x = (-n * steel + math.sqrt((n * steel) ** 2 + 0.4 * n * steel * d)) / 0.2
    part = (1.5 * 300 * 25 ** (2 / 3) * gross / 0.25 / moment) ** 3
    inertia = part * gross + (1 - part) * (0.2 * x**3 / 3 + n * steel * (d - x) ** 2)
    creep = (2 - 0.68 * 0.996) / (1 + 50 * values["top.steel"] / (0.2 * d))
    assert values["deflection.long_term"] == pytest.approx(5 * 18 * 5**4 / (384 * E * inertia) * (1 + creep))


def test_slips_seen_in_other_reports(tmp_path):
    """The least steel, αb in λ1, and the minimum moment added to the second order."""
    values, _ = column(tmp_path, "b = 20, h = 50", "length = 3, axial = -1500, along_h = { top = 90, bottom = 45 }")
    assert values["minimum_steel"] == pytest.approx(0.15 * 1500 / 434783)
    assert values["along_h.limit_slenderness"] == pytest.approx(max((25 + 12.5 * 0.06 / 0.5) / 0.8, 35))
    curvature = 0.005 / (0.2 * (1500 / (0.1 * 30e3 / 1.4) + 0.5))
    assert values["along_b.total_moment_curvature"] == pytest.approx(1500 * (0.021 + 0.9 * curvature))


@pytest.mark.parametrize(("year", "factor"), [(2014, 1), (2023, (40 / 80) ** (1 / 3)), (2026, (40 / 80) ** (1 / 3))])
def test_the_brittleness_factor_by_edition(tmp_path, year, factor):
    values, _ = column(tmp_path, "b = 30, h = 50", f"length = 3, axial = -1500, {BARS}", fck=80, year=year)
    expected = 0.85 * factor * 80e3 / 1.4 * 0.15 + 8 * math.pi * 1e-4 * 434783
    assert values["axial_resistance"] == pytest.approx(expected, rel=1e-5)


@settings(max_examples=8)
@given(
    st.floats(300, 1800),
    st.floats(-50, 50),
    st.floats(-120, 120),
    st.sampled_from(["stiffness", "curvature", "general"]),
)
def test_swapping_the_sides_or_the_signs_changes_nothing(tmp_path_factory, axial, weak, strong, method):
    folder, keys = tmp_path_factory.mktemp("swap"), f'length = 3.5, axial = {-axial}, method = "{method}"'
    one, _ = column(folder, "b = 25, h = 50", f"{keys}, along_b.top = {weak}, along_h.bottom = {strong}")
    other, _ = column(folder, "b = 50, h = 25", f"{keys}, along_h.bottom = {-weak}, along_b.top = {-strong}")
    assert other["steel"] == pytest.approx(one["steel"])
    assert max(one["ratio"], other["ratio"]) <= 1


def test_no_lighter_bars_pass(tmp_path):
    keys = "length = 3, axial = -1500, along_b = { top = 45, bottom = 20 }, along_h = { top = 80, bottom = -60 }"
    designed, _ = column(tmp_path, "b = 20, h = 50", keys)
    lighter = [
        (size, n)
        for size in (12.5, 16, 20, 25)
        for n in range(3, 9)
        if 2 * n * math.pi * size**2 / 4e6 < designed["steel"] - 1e-9
    ]
    assert len(lighter) > 5
    for size, count in lighter:
        bars = f'bars = {{ diameter = "{size} mm", per_b_face = 2, per_h_face = {count} }}'
        assert column(tmp_path, "b = 20, h = 50", f"{keys}, {bars}")[1]["strength"] == "fail"


@pytest.mark.parametrize(("length", "methods"), [(4, 4), (6.5, 2), (9, 1)])
def test_each_method_is_worked_only_where_it_is_allowed(tmp_path, length, methods):
    values, _ = column(tmp_path, "b = 20, h = 50", f"length = {length}, axial = -150, {BARS}")
    assert sum(id.startswith("along_b.total_moment_") for id in values) == methods
    assert ("along_b.creep_eccentricity" in values) == (methods < 4)


@pytest.mark.parametrize(
    ("section", "keys", "check"),
    [
        ("b = 20, h = 30", "length = 3, axial = -3000", "strength"),
        ("b = 20, h = 50", f"length = 9, axial = -900, {BARS}", "strength"),
        ("b = 12, h = 50", "length = 2, axial = -100", "side"),
        ("b = 20, h = 50", "length = 12.5, axial = -250", "slenderness"),
        (
            "b = 40, h = 90",
            'length = 3, axial = -100, bars = { diameter = "25 mm", per_b_face = 2, per_h_face = 2 }',
            "spacing",
        ),
    ],
)
def test_what_cannot_work_fails(tmp_path, section, keys, check):
    assert column(tmp_path, section, keys)[1][check] == "fail"


def test_a_bar_outside_the_section_is_refused(tmp_path):
    text = (
        'sections.s = { material = "c", b = 20, h = 50 }\n[concrete_columns.m]\nsection = "s"\nlength = 3\naxial = -9\n'
    )
    (problem,) = problems(project(tmp_path, text + 'bars = { diameter = "16 mm", at = [[4, 4], [16, 4], [26, 46]] }'))
    assert "outside the section" in problem.message


def test_every_shape_is_designed_and_printed(tmp_path):
    shapes = {"round": "diameter = 45"} | {s: f'shape = "{s}", b = 70, h = 60, web = 20, flange = 20' for s in "LTU"}
    text = (
        'sections.v = { material = "c", b = 20, h = 50 }\nconcrete_beams.v = '
        '{ section = "v", moment = -230, shear = 150 }\n'
    )
    for name, shape in shapes.items():
        text += f'sections.{name} = {{ material = "c", {shape} }}\n'
        forces = "axial = -2200, along_b.top = 90, along_h.top = -60"
        text += f'concrete_columns.{name} = {{ section = "{name}", length = 5, {forces} }}\n'
    folder = project(tmp_path / "shapes", text, year=2026)
    assert {check["verdict"] for check in prumo.check(folder).checks.values()} <= {"pass", "not-applicable"}
    prumo.build(folder, out=tmp_path / "site", pdf=False)
    assert assert_substitutions_hold(tmp_path / "site" / "shapes") > 100


def test_a_skew_section_is_not_weaker_under_a_moment_inside_its_minimum_envelope(tmp_path):
    section = 'shape = "L", b = 60, h = 60, web = 20, flange = 20'
    keys = 'length = 10.5, axial = -2800, bars = { diameter = "16 mm", spacing = 20 }'
    bent = ", ".join(f"along_{side} = {{ top = -64.7, bottom = -64.7 }}" for side in "bh")
    assert column(tmp_path, section, f"{keys}, {bent}")[1]["strength"] == "fail"
    assert column(tmp_path, section, keys)[1]["strength"] == "fail"


def test_shear_that_a_round_column_needs_ties_for_is_not_passed(tmp_path):
    keys = "length = 0.6, axial = -500, along_b = { top = 160, bottom = -160 }"
    assert column(tmp_path, "diameter = 40", keys)[1]["along_b.shear"] == "not-calculated"


def test_chamfers_need_no_bars_of_their_own(tmp_path):
    outline = "outline = [[2, 0], [38, 0], [40, 2], [40, 38], [38, 40], [2, 40], [0, 38], [0, 2]]"
    assert set(column(tmp_path, outline, "length = 3, axial = -500")[1].values()) <= {"pass", "not-applicable"}


def test_ties_that_carry_shear_are_at_least_the_minimum_links(tmp_path):
    keys = "length = 1, axial = -2000, along_b = { top = 190, bottom = -190 }"
    values, _ = column(tmp_path, "b = 60, h = 60", keys, fck=40)
    area = values.get("along_b.shear.leg_area", values["tie_area"])
    assert values["along_b.shear.spacing"] == pytest.approx(area / (0.2 * 0.3 * 40 ** (2 / 3) / 500 * 0.6))


def test_the_printed_strains_give_the_resultants_by_a_sum_over_strips(tmp_path):
    values, _ = column(tmp_path, "b = 30, h = 50", "length = 2, axial = -1500, along_h = { top = 200 }")
    depth, strain = values["top.axis_depth"], values["top.edge_strain"]
    strips = [(n + 0.5) * depth / 500 for n in range(500)]
    forces = [
        0.85 * 30e3 / 1.4 * (1 - max(1 - strain * (1 - y / depth) / 0.002, 0) ** 2) * 0.3 * depth / 500 for y in strips
    ]
    assert values["top.concrete_force"] == pytest.approx(sum(forces), rel=1e-4)
    assert values["top.concrete_moment"] == pytest.approx(
        sum(f * (0.25 - y) for f, y in zip(forces, strips, strict=True)), rel=1e-4
    )

"""The design of a building's members, against statics and against the same members under given forces."""

import math

import pytest

from concrete import column, project
from steel import calculated
from support import problems, rewrite, write

BLOCK = """codes.wind = "NBR 6123:2023"
sections.p = { material = "c", b = 25, h = 50 }
sections.v = { material = "c", b = 20, h = 50 }
wind = { v0 = 40, terrain = "III", group = 3 }
actions.g = { kind = "permanent", floor_loads = [{ levels = "all", value = 3 }] }
actions.q = { kind = "live", use = "residential", floor_loads = [{ levels = "all", value = 2 }] }

[building]
axes_x = [0, 5, 11]
axes_y = [0, 4]
storeys = [{ count = 4, height = 3 }]
columns = [{ at = "all", section = "p", h_along = "y" }]
beams = [{ on = "all", section = "v" }]
slabs = [{ thickness = "10 cm" }]

[concrete]
"""


@pytest.fixture
def block(tmp_path):
    return project(tmp_path / "block", BLOCK, year=2026)


def under(values, prefix):
    return {id.removeprefix(prefix): value for id, value in values.items() if id.startswith(prefix)}


def test_the_batch_design_agrees_with_each_lifts_own_check(block):
    batch, verdicts = calculated(block)
    names = [f"{row}{line}-S{storey}" for row in "AB" for line in "123" for storey in "1234"]
    rewrite(block, ("[concrete]", f"[concrete]\nin_full = {names}"))
    worked, _ = calculated(block)
    ids = [f"concrete.columns.{name}.{key}" for name in names for key in ("ratio", "steel")]
    assert [worked[id] for id in ids] == pytest.approx([batch[id] for id in ids], rel=1e-5)
    assert verdicts["concrete.groups.p.columns"] == verdicts["concrete.groups.v.beams"] == "pass"


def test_a_lift_is_checked_as_a_column_under_the_same_forces(block, tmp_path):
    rewrite(
        block,
        ("[concrete]", '[concrete]\nin_full = "A2-S1"'),
        ("b = 25, h = 50", 'b = 25, h = 50, bars = { diameter = "16 mm", per_b_face = 2, per_h_face = 3 }'),
    )
    lift = under(calculated(block)[0], "concrete.columns.A2-S1.")
    sides = (f"along_{s}.{key} = {lift[f'along_{s}.{key}']}" for s in "bh" for key in ("top", "bottom", "clear_height"))
    keys = (
        f"length = 3, axial = {-lift['compression']}, {', '.join(sides)}, bars = "
        f'{{ diameter = "16 mm", per_b_face = 2, per_h_face = 3 }}'
    )
    assert lift["along_b.clear_height"] == pytest.approx(2.75)
    assert column(tmp_path / "alone", "b = 25, h = 50", keys, year=2026)[0]["ratio"] == pytest.approx(lift["ratio"])


def test_turning_the_building_changes_no_bar(block):
    before = calculated(block)[0]
    rewrite(
        block,
        ("axes_x = [0, 5, 11]", "axes_y = [0, 5, 11]"),
        ("axes_y = [0, 4]", "axes_x = [0, 4]"),
        ('h_along = "y"', 'h_along = "x"'),
    )
    after = calculated(block)[0]
    assert under(after, "quantities.") == pytest.approx(under(before, "quantities."))
    assert after["concrete.columns.C1-S1.ratio"] == pytest.approx(before["concrete.columns.A3-S1.ratio"], rel=1e-4)


def test_quantities_and_first_sizes_by_hand(block):
    values = calculated(block)[0]
    beams = 2 * (11 - 2 * 0.25) + 3 * (4 - 0.5)
    slab = (11 - 2 * 0.2) * (4 - 0.2) - 8 * 0.025 * 0.15
    assert values["quantities.volume"] == pytest.approx(4 * (6 * 0.125 * 3 + beams * 0.1 + slab * 0.1))
    assert values["quantities.columns.p.formwork"] == pytest.approx(6 * 12 * 1.5)
    assert values["presizing.columns.A2-S1.area"] == pytest.approx(2.2 * 12 * 4 * 5.5 * 2 / (0.85 * 30e3 / 1.4 + 6300))
    assert values["presizing.columns.A1-S1.factor"] == 2.5
    assert values["presizing.beams.v.depth"] == pytest.approx(0.5)


def test_a_hinged_beam_has_the_forces_and_the_deflection_of_a_simple_span(tmp_path):
    text = (
        BLOCK.partition("wind = { v0")[0]
        + """combinations.U = { g = 1.4 }
actions.g = { kind = "permanent", line_loads = [{ levels = "all", on = "all", value = 20 }] }
concrete.in_full = ["A1-A2-L1", "A1-S1"]
analysis.shear_deformation = false
[building]
axes_x = [0, 6]
axes_y = [0, 4]
self_weight = false
storeys = [{ height = 3 }]
columns = [{ at = "all", section = "p", h_along = "y" }]
beams = [{ on = "all", section = "v", hinges = ["start", "end"] }]
"""
    )
    values = calculated(project(tmp_path, text))[0]
    span, rigidity = under(values, "concrete.beams.A1-A2-L1."), values["materials.c.ecs"] * 0.2 * 0.5**3 / 12
    assert span["bottom.moment"] == pytest.approx(28 * 36 / 8)
    assert [span[f"shear_{zone}.force"] for zone in ("start", "middle", "end")] == pytest.approx([84, 42, 84])
    assert values["concrete.columns.A1-S1.along_b.slenderness"] == pytest.approx(6 * math.sqrt(12) / 0.25)
    assert span["deflection.elastic"] == pytest.approx(5 * 20 * 6**4 / (384 * rigidity))


def test_secant_stiffness_is_that_of_the_sections_own_check(block):
    bars = 'bars = { diameter = "20 mm", per_b_face = 2, per_h_face = 3 }'
    rewrite(
        block,
        ("[concrete]", '[concrete]\nsecant_stiffness = "columns"'),
        ("b = 25, h = 50", f"b = 25, h = 50, {bars}"),
        ("[0, 5, 11]", "[0, 5]"),
    )
    values = calculated(block)[0]
    axial = values["concrete.variants.secant.storeys.1.compression"]
    alone = column(block.parent / "alone", "b = 25, h = 50", f"length = 3, axial = {-axial}, {bars}", year=2026)[0]
    ratio = alone["along_h.secant_stiffness"] / (values["materials.c.ec"] * values["sections.p.inertia"])
    assert values["concrete.secant.storeys.1.along_h"] == pytest.approx(ratio, rel=1e-3)
    assert values["concrete.variants.p-delta.x.gamma_z"] == pytest.approx(values["stability.x.gamma_z"])
    # A frame that is softer in its columns alone sways more, but by less than they soften.
    assert 1 < values["concrete.variants.secant.y.sway_ratio"] < 0.8 / values["concrete.secant.storeys.4.along_h"]


def test_an_override_of_a_step_reaches_the_choice_of_bars(block):
    before = calculated(block)[0]
    id = "concrete.columns.A2-S1"
    write(block, "overrides.toml", f'"{id}.along_b.length" = {{ value = 5.5, reason = "Void." }}')
    after, verdicts = calculated(block)
    assert after[f"{id}.along_b.slenderness"] == pytest.approx(5.5 * math.sqrt(12) / 0.25)
    assert after[f"{id}.steel"] >= before[f"{id}.steel"]
    assert verdicts[f"{id}.strength"] == "pass"


def test_members_that_fail_or_have_no_rule_never_pass(block):
    rewrite(
        block,
        ("b = 25, h = 50", "b = 15, h = 25"),
        ("b = 20, h = 50", 'shape = "T", b = 60, h = 50, web = 20, flange = 10'),
        ("v0 = 40", "v0 = 30"),
        ("count = 4", "count = 2"),
        ("value = 3", "value = 9"),
    )
    verdicts = calculated(block)[1]
    assert verdicts["concrete.groups.p.columns"] != "pass"
    assert verdicts["concrete.groups.v.beams"] == "not-calculated"


def test_the_hand_method_gives_quantities_but_no_design(block):
    rewrite(block, ("[building]", 'analysis.model = "plane-frames"\n[building]'))
    assert "space frame" in problems(block)[0].message
    rewrite(block, ("[concrete]", "[concrete]\ndesign = false"))
    assert calculated(block)[0]["quantities.columns.p.volume"] == pytest.approx(9)

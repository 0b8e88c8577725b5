import pytest

import prumo
from support import numbers, problems, write


def impose(folder, id, value, reason='reason = "Measured."'):
    write(folder, "overrides.toml", f"\n[{id}]\nvalue = {value}\n{reason}\n")


@pytest.mark.parametrize(
    ("id", "downstream", "power"),
    [
        ("wind.y.ca", "drift.y.top", 1),
        ("wind.s3", "wind.x.base_shear", 2),
        ("wind.y.levels.3.s2", "wind.y.levels.3.force", 2),
        ("materials.concrete.ecs", "bracing.2.top_displacement", -1),
        ("materials.concrete.eci", "stability.x.C1.added_moment", -1),
        ("bracing.1.top_displacement", "bracing.1.stiffness", -1),
        ("building.floor_area", "out_of_plumb.x.levels.4.force", 1),
        ("out_of_plumb.theta_1", "out_of_plumb.y.levels.1.force", 1),
    ],
)
def test_everything_downstream_uses_an_override(office, id, downstream, power):
    before = numbers(office)
    impose(office, id, 1.25 * before[id])
    assert numbers(office)[downstream] == pytest.approx(before[downstream] * 1.25**power)


@pytest.mark.parametrize(
    "id", ["sections.beam.inertia", "analysis.beam_stiffness_factor", "bracing.1.share", "bracing.2.stiffness"]
)
def test_an_override_reaches_the_frames(office, id):
    before = numbers(office)
    impose(office, id, 1.25 * before[id])
    assert numbers(office)["stability.y.C1.added_moment"] != pytest.approx(
        before["stability.y.C1.added_moment"], rel=1e-3
    )


def test_an_override_may_carry_its_unit(office):
    impose(office, "materials.concrete.ecs", '"24 GPa"')
    assert numbers(office)["materials.concrete.ecs"] == pytest.approx(24e6)


@pytest.mark.parametrize(
    ("id", "value", "cause"),
    [
        ("wind.y.cx", 1.3, '"wind.y.ca"'),
        ("drift.y.top", 0.001, "verdict"),
        ("stability.x.gamma_z", 1.05, "verdict"),
        ("building.height", 20, "describes the model"),
        ("wind.y.ca", '"1.3 m"', "has no unit"),
        ("wind.y.ca", -1.3, "sign"),
        ("wind.v0", 4.5, "far from the input"),
        ("wind.y.base_shear", 2000, "does not read it"),
        ("materials.concrete.ecs", 24000, "bare number is in kN/m²"),
    ],
)
def test_refused_overrides(office, id, value, cause):
    impose(office, id, value)
    (problem,) = problems(office)
    assert (problem.file, problem.line, problem.key) == (str(office / "overrides.toml"), 2, id)
    assert cause in problem.message


@pytest.mark.parametrize("reason", ["", 'reason = "  "'])
def test_an_override_needs_a_reason(office, reason):
    impose(office, "wind.y.ca", 1.3, reason)
    assert "needs a reason" in problems(office)[0].message


@pytest.mark.parametrize("id", ["bracing.1.top_displacement", "materials.concrete.ecs", "wind.y.ca"])
def test_an_override_that_makes_the_calculation_impossible_is_named(office, id):
    impose(office, id, 0)
    assert id in problems(office)[0].message


def test_expected_values_are_compared_and_feed_nothing(starter):
    before = numbers(starter)
    values = '"wind.v0" = "126 km/h"\n"building.height" = 18.5\nwind.s9 = 1'
    write(starter, "expected.toml", f'[[expect]]\nsource = "A book"\ntolerance = "1 %"\n[expect.values]\n{values}\n')
    calculation = prumo.check(starter)
    verdicts = [calculation.checks[f"expected.{id}"]["verdict"] for id in ("wind.v0", "building.height", "wind.s9")]
    assert verdicts == ["pass", "fail", "not-calculated"]
    assert not calculation.is_ok
    assert numbers(starter) == before


def test_an_override_far_from_the_calculated_value_is_noted(office):
    impose(office, "wind.y.ca", 0.132)
    assert any("wind.y.ca is far from" in warning for warning in prumo.check(office).warnings)


def test_an_override_may_have_a_decimal_comma(office):
    impose(office, "wind.y.ca", '"1,325"')
    assert numbers(office)["wind.y.ca"] == 1.325

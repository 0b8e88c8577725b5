import pytest

import prumo
from support import numbers, problems, rewrite


def storeys(count):
    return {"building.storeys.1.count": count, "actions.uso.floor_loads": [{"levels": "all", "value": 1.5}]}


def factors(values, name):
    prefix = f"combinations.{name}."
    return {id.removeprefix(prefix): round(number, 9) for id, number in values.items() if id.startswith(prefix)}


def test_generated_combinations(starter):
    values = numbers(starter, {"actions.uso.use": "office", "wind.v0": 50})
    assert [factors(values, f"ELU{n}") for n in range(1, 6)] == [
        {"permanente": 1.4, "uso": 1.4},
        {"permanente": 1.4, "uso": 1.4, "wind": 0.84},
        {"permanente": 1.4, "uso": 0.98, "wind": 1.4},
        {"permanente": 1.0, "wind": 1.4},
        {},
    ]
    assert [factors(values, f"ELS{n}") for n in range(1, 6)] == [
        {"permanente": 1, "uso": 1, "wind": 0.3},
        {"permanente": 1, "uso": 0.6, "wind": 1},
        {"permanente": 1, "uso": 0.6},
        {"permanente": 1, "uso": 0.4, "wind": 0.3},
        {"permanente": 1, "uso": 0.4},
    ]
    assert values["stability.x.gamma_z"] == max(values[f"stability.x.ELU{n}.gamma_z"] for n in (2, 3, 4))


def test_the_thirty_per_cent_rule_acts_in_each_direction_apart(office):
    values = numbers(office, {"combinations": {}, "wind.v0": 35, "wind.torsion": False})
    assert values["out_of_plumb.y.moment_ratio"] < 0.3 < values["out_of_plumb.x.moment_ratio"]
    assert values["stability.y.ELU3.overturning_moment"] == pytest.approx(1.4 * values["wind.y.base_moment"])
    tilt = (7 / 12) ** 0.5 / (100 * 30**0.5)
    expected = 1.4 * (values["wind.x.base_moment"] + tilt * 3132 * 165)
    assert values["stability.x.ELU3.overturning_moment"] == pytest.approx(expected)


@pytest.mark.parametrize("without_wind", [False, True])
def test_out_of_plumb_alone_takes_its_minimum(office, without_wind):
    if without_wind:
        rewrite(office, ('[wind]\nv0 = "45 m/s"\nterrain = "IV"\ngroup = 2\nturbulence = "low"\n', ""))
    settings = {"combinations": {}, "actions.dead.floor_loads.1.value": 58.435, "sections.beam.h": 90}
    values = numbers(office, settings | ({} if without_wind else {"wind.v0": 25}))
    force = 60 * 261 * (7 / 12) ** 0.5 / 300
    assert values["out_of_plumb.x.levels.1.force"] == pytest.approx(force)
    name = "ELU1" if without_wind else "ELU2"
    assert values[f"stability.x.{name}.overturning_moment"] == pytest.approx(1.4 * force * 165)


def test_written_combinations_get_only_what_they_name_and_a_warning(office):
    calculation = prumo.check(office, settings={"wind.v0": 35, "combinations": {"C": {"dead": 1.4, "wind": 1.4}}})
    assert "combinations.C.out_of_plumb" not in calculation.values
    assert any("out-of-plumb along X" in warning for warning in calculation.warnings)
    assert any("live is in none" in warning for warning in calculation.warnings)


def test_a_written_frequent_combination_is_used_for_drift(office):
    written = numbers(office, {"combinations.S": {"kind": "frequent", "dead": 1, "wind": 0.45}})
    assert written["drift.y.top"] == pytest.approx(1.5 * numbers(office)["drift.y.top"])


def test_alpha_from_the_published_displacements(office):
    rigidity = 100 * 30**3 / 3 * (2 / 0.05354 + 1 / 0.05701)
    values = numbers(office)
    assert values["stability.x.alpha"] == pytest.approx(30 * (31320 / rigidity) ** 0.5, rel=1e-4)
    assert values["stability.alpha_limit"] == 0.5


def test_under_four_storeys_alpha_decides_and_gamma_z_is_no_number(starter):
    low = prumo.check(starter, settings=storeys(2))
    assert "stability.x.gamma_z" not in low.values
    assert low.checks["stability.x.gamma_z"]["verdict"] == "not-applicable"
    assert low.checks["stability.x.alpha"]["verdict"] == "pass"
    assert low.values["stability.alpha_limit"]["value"] == pytest.approx(0.4)


def test_gamma_z_past_its_pole_fails_and_is_no_number(office):
    limp = prumo.check(office, settings={"sections.beam.h": 12})
    assert "stability.x.gamma_z" not in limp.values
    assert limp.checks["stability.x.gamma_z"] == {"verdict": "fail", "ratio": None}


def test_the_amplifier_exists_only_inside_its_range(office):
    values = numbers(office)
    assert values["stability.y.amplifier"] == pytest.approx(0.95 * values["stability.y.gamma_z"])
    assert "stability.x.amplifier" not in values
    assert (
        prumo.check(office, settings={"analysis.second_order": "none"}).checks["stability.y.gamma_z"]["verdict"]
        == "fail"
    )


def test_stability_with_no_horizontal_action_does_not_pass(office):
    calculation = prumo.check(office, settings={"sections.beam.h": 90, "combinations": {"G": {"dead": 1.4}}})
    assert calculation.checks["stability.x.gamma_z"]["verdict"] == "not-calculated"
    assert not calculation.is_ok


def test_drift_of_a_shear_building(starter):
    # Very deep beams and a broad plan leave only the columns' bending, 12·EI/h³ each.
    settings = storeys(1) | {"sections.viga.h": 1500, "sections.viga.b": 1500, "wind.torsion": False}
    settings |= {
        "building.columns": [{"at": "all", "section": "pilar", "h_along": "y"}],
        "building.axes_y": [0, 40, 80],
    }
    values = numbers(starter, settings)
    stiffness = 12 * 12 * 0.875 * 5600e3 * 30**0.5 * (0.3 * 0.5**3 / 12) / 3**3
    assert values["drift.y.top"] == pytest.approx(0.3 * values["wind.y.base_shear"] / stiffness, rel=2e-3)
    assert (values["drift.top_limit"], values["drift.storeys.1.limit"]) == pytest.approx((3 / 1700, 3 / 850))


def test_self_weight(starter):
    values = numbers(starter)
    weight = 25 * (12 * 3 * 0.15 + (3 * 15 + 4 * 10) * 0.1)
    assert values["actions.permanente.levels.2.force"] == pytest.approx(6 * 150 + weight)


def test_moving_the_origin_changes_no_result(starter):
    lopsided = {"building.columns.2.at": ["A1", "B1", "A2"]}
    moved = numbers(starter, lopsided | {"building.axes_x": [-40, -35, -30, -25], "building.axes_y": [100, 105, 110]})
    for id, number in numbers(starter, lopsided).items():
        if id.startswith(("stability", "drift")) or "share" in id:
            assert moved[id] == pytest.approx(number, rel=1e-7), id


def test_turning_the_building_swaps_the_directions(starter):
    def building(x, y, h_along):
        columns = [{"at": "all", "section": "pilar", "h_along": h_along}]
        return numbers(starter, {"building.axes_x": x, "building.axes_y": y, "building.columns": columns})

    first, second = building([0, 4, 10, 15], [0, 3, 9], "x"), building([0, 3, 9], [0, 4, 10, 15], "y")
    for id in ("stability.{}.gamma_z", "stability.{}.alpha", "drift.{}.top", "wind.{}.base_moment"):
        assert first[id.format("x")] == pytest.approx(second[id.format("y")])


def test_centred_shares_add_up_to_one_and_reactions_to_the_loads(starter):
    values = numbers(starter, {"building.columns.2.at": ["A1", "B1"]})
    assert sum(values[f"bracing.{frame}.shares.centred"] for frame in "1234") == pytest.approx(1)
    assert values["stability.y.ELU3.base_reaction"] == pytest.approx(values["stability.y.ELU3.applied_force"])


def test_a_frame_that_the_method_cannot_load_is_refused(starter):
    beams = [{"on": "all", "section": "viga"}, {"on": "B2-B3", "remove": True, "levels": 3}]
    assert "axis B do not join all its columns at level 3" in problems(starter, {"building.beams": beams})[0].message


@pytest.mark.parametrize(
    ("exposure", "of_class", "of_cover"), [("II", "pass", "pass"), ("III", "pass", "fail"), ("IV", "fail", "fail")]
)
def test_durability(starter, exposure, of_class, of_cover):
    checks = prumo.check(starter, settings={"materials.concrete.exposure": exposure}).checks
    assert [checks[f"materials.concrete.{name}"]["verdict"] for name in ("strength_class", "cover")] == [
        of_class,
        of_cover,
    ]


def test_a_service_combination_written_as_an_ultimate_one_is_noted(office):
    calculation = prumo.check(office, settings={"combinations": {"S": {"dead": 1, "live": 0.3, "wind": 0.3}}})
    assert any("full vertical load" in warning for warning in calculation.warnings)


def test_a_frame_over_the_drift_limit_is_noted_when_the_mean_passes(office):
    calculation = prumo.check(office, settings={"wind.v0": 35.5})
    assert calculation.checks["drift.y.top"]["verdict"] == "pass"
    assert any("one frame moves" in warning for warning in calculation.warnings)

import pytest

from prumo.standards.nbr6123 import coefficients


def external(*arguments):
    return {zone: value.number for zone, value in coefficients.external(*arguments).items()}


def test_a_tabulated_building():
    walls = {"A": 0.7, "B": -0.6, "C1": -0.9, "C2": -0.5, "C": 0.7, "D": -0.3, "A1": -0.9, "A2": -0.4, "A3": -0.2}
    roof = {"EF": -0.7, "GH": -0.5, "EG": -0.8, "FH": -0.6, "IJ": -0.2}
    assert external(0.54, 3.5, 20) == walls | roof | {"gable": -1.5, "corner": -1.5, "eaves": -1.5, "ridge": -1.0}


def test_interpolation_in_the_plan_and_in_the_slope():
    ce = external(0.5, 1.75, 25)
    assert [ce[zone] for zone in ("B", "A2", "EF", "gable")] == pytest.approx([-0.45, -0.45, -0.2, -0.9])
    assert [ce["A3"], ce["IJ"]] == pytest.approx([-0.45 + 0.75 * 0.25, -0.6 + 0.75 * 0.4])


def test_an_empty_cell_is_no_zero():
    assert "eaves" not in external(0.3, 3, 10)
    assert external(0.3, 3, 7)["eaves"] == -1.2


@pytest.mark.parametrize(
    ("place", "ratio", "cpi"), [("windward", 2.5, 0.55), ("windward", 9, 0.8), ("high_suction", 1, -0.7)]
)
def test_dominant_openings(place, ratio, cpi):
    assert coefficients.with_opening(place, ratio).number == pytest.approx(cpi)

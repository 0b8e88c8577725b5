import math

import pytest

import prumo
from support import numbers


def warnings(folder, settings):
    return " ".join(prumo.check(folder, settings=settings).warnings)


def test_level_one_takes_the_speed_at_5_m_and_the_lowest_half_storey(office):
    values = numbers(office)
    q = 0.613e-3 * (45 * 0.85 * 0.98 * 0.5**0.125) ** 2
    assert values["wind.y.levels.1.force"] == pytest.approx(values["wind.y.ca"] * q * 29 * 4.5)
    assert numbers(office, {"wind.lowest_half_storey": "ground"})["wind.y.levels.1.area"] == pytest.approx(29 * 3)


def test_base_shears_against_an_independent_calculation(office):
    values = numbers(office)
    scaled = [values[f"wind.{d}.base_shear"] * ca / values[f"wind.{d}.ca"] for d, ca in (("x", 0.8), ("y", 1.325))]
    assert scaled == pytest.approx([201.22, 1073.88], abs=0.01)


def test_the_class_follows_each_face(starter):
    values = numbers(starter, {"building.axes_x": [0, 10, 20, 30]})
    assert (values["wind.x.gust_factor"], values["wind.y.gust_factor"]) == (1.0, 0.98)
    assert "lowers the wind speed" in warnings(starter, {"wind.size_class": "C"})


def test_a_face_over_80_m_takes_annex_a(starter):
    values = numbers(starter, {"building.storeys.1.count": 40})
    t = values["wind.y.averaging_time"]
    assert 20 < t < 30
    part = (t - 20) / 10
    s2 = (0.83 - 0.01 * part) * (0.90 - 0.03 * part) * 12 ** (0.15 + 0.01 * part)
    assert values["wind.y.levels.40.s2"] == pytest.approx(s2)
    assert t == pytest.approx(7.5 * 120 / (35 * s2))


@pytest.mark.parametrize(
    ("kind", "distance", "part"),
    [("slope", 0, 1), ("slope", 80, 0.5), ("hill", 80, 1 - 2 * math.tan(math.radians(10)))],
)
def test_relief(starter, kind, distance, part):
    relief = {"wind.topography": kind, "wind.relief": {"angle": 10, "rise": 40, "distance": distance}}
    s1 = 1 + part * (2.5 - 6 / 40) * math.tan(math.radians(7))
    assert numbers(starter, relief)["wind.x.levels.2.force"] == pytest.approx(
        numbers(starter)["wind.x.levels.2.force"] * s1**2
    )


def test_a_neighbour_raises_the_forces_up_to_its_top_and_doubles_the_eccentricity(starter):
    alone, beside = numbers(starter), numbers(starter, {"wind.neighbour": {"gap": 5, "height": 9}})
    factors = [beside[f"wind.y.levels.{k}.force"] / alone[f"wind.y.levels.{k}.force"] for k in range(1, 7)]
    assert factors == pytest.approx([1.3, 1.3, 1.3, 1, 1, 1])
    assert (alone["wind.y.eccentricity"], beside["wind.y.eccentricity"]) == pytest.approx((0.075 * 15, 0.15 * 15))


def test_an_unconfirmed_rule_or_a_range_passed_is_noted(office):
    assert "confirms them for 1988" in warnings(office, {"wind.neighbour": {"gap": 5}})
    assert "too wide or too tall" in warnings(office, {"wind.turbulence": "high"})
    assert "outside the drag chart" in warnings(office, {"building.outline": [[0, 0], [50, 0], [50, 9], [0, 9]]})

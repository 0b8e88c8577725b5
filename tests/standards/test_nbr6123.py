import math

import numpy as np
import pytest

from prumo.standards.nbr6123 import drag, profile, speed

# A sample of second-hand readings of figures 4 and 5: turbulence, h/l1, l1/l2, Ca.
READINGS = [
    ("low", 0.5, 0.2, 0.52),
    ("low", 40.0, 4.0, 2.1),
    ("low", 2.0, 1.0, 1.25),
    ("low", 40.0, 4.0, 2.1),
    ("low", 30.0, 0.7, 1.64),
    ("low", 0.9, 0.3, 0.7),
    ("low", 5.0, 3.0, 1.56),
    ("low", 15.0, 0.3, 0.95),
    ("low", 40.0, 1.0, 2.0),
    ("low", 0.7, 0.25, 0.63),
    ("low", 0.5, 0.7, 0.89),
    ("low", 15.0, 0.2, 0.77),
    ("high", 0.5, 0.2, 0.62),
    ("high", 6.0, 4.0, 1.62),
    ("high", 0.9, 0.3, 0.71),
    ("high", 2.5, 3.0, 1.3),
    ("high", 0.8, 2.0, 1.02),
    ("high", 0.8, 0.25, 0.67),
    ("high", 5.0, 0.8, 1.01),
    ("high", 2.0, 0.9, 0.94),
    ("high", 2.5, 1.5, 1.05),
    ("high", 2.5, 2.5, 1.19),
    ("high", 2.0, 1.0, 0.96),
    ("high", 1.5, 0.6, 0.84),
]


@pytest.mark.parametrize(("turbulence", "tall", "wide", "reading"), READINGS)
def test_drag_coefficient_follows_the_charts(turbulence, tall, wide, reading):
    cell = drag.chart_cell(turbulence, tall, wide)
    up, across = (
        drag.chart_weight(ratio, *(knot.number for knot in knots))
        for ratio, knots in ((tall, cell.heights), (wide, cell.plans))
    )
    rows = [drag.along_row(*(corner.number for corner in row), across) for row in cell.corners]
    assert drag.drag_coefficient(*rows, up) == pytest.approx(max(reading, 0.7), abs=0.02)


def tan(degrees):
    return math.tan(math.radians(degrees))


@pytest.mark.parametrize(
    ("angle", "z", "expected"),
    [
        (10, 0, 1.307),
        (2, 0, 1),
        (4.5, 0, 1 + 2.5 * tan(3) / 2),
        (17, 20, 1 + 2 * tan(14)),
        (31, 0, 1 + 2.5 * (tan(14) + 0.31) / 2),
        (60, 40, 1 + 1.5 * 0.31),
        (60, 120, 1),
    ],
)
def test_s1_at_the_crest_of_a_rise_of_40_m(angle, z, expected):
    assert speed.s1_at_crest(math.radians(angle), z, 40) == pytest.approx(expected, abs=5e-4)


def test_s1_falls_to_one_at_the_foot_and_four_rises_behind_the_crest():
    assert speed.s1_on_incline(1.4, np.array([0, 20, 40, 90]), math.pi / 4, 40) == pytest.approx([1.4, 1.2, 1, 1])
    assert speed.s1_on_plateau(1.4, np.array([0, 80, 160, 500]), 40) == pytest.approx([1.4, 1.2, 1, 1])


# Cells of the 1988 edition's table of S2.
@pytest.mark.parametrize(
    ("terrain", "size", "z", "tabulated"),
    [("IV", "B", 3, 0.76), ("IV", "B", 10, 0.83), ("IV", "A", 5, 0.79), ("V", "A", 5, 0.74), ("II", "C", 10, 0.95)],
)
def test_s2(terrain, size, z, tabulated):
    parameters = [profile.class_parameter(name, terrain, size).number for name in profile.PARAMETERS]
    limits = profile.minimum_height(terrain).number, profile.gradient_height(terrain).number
    assert profile.s2(*parameters, z, *limits) == pytest.approx(tabulated, abs=0.005)


def test_s2_stops_growing_at_the_gradient_height():
    assert profile.s2(1, 1, 0.1, 400, 5, 300) == pytest.approx(30**0.1)


def test_size_classes_include_their_upper_limits():
    assert [profile.size_class(size) for size in (20, 20.1, 50, 50.1, 80, 81)] == ["A", "B", "B", "C", "C", None]


def test_a_group_means_different_things_in_the_two_editions():
    assert [speed.s3_of_group(year, 2).number for year in ("1988", "2023")] == [1.00, 1.06]


def test_s3_by_annex_b():
    years = np.array([1, 10, 15, 37, 50, 75, 100])
    assert speed.s3_for_exposure(0.63, years, 0) == pytest.approx(
        [0.541, 0.776, 0.827, 0.953, 0.999, 1.065, 1.114], abs=6e-4
    )
    assert speed.s3_for_exposure(0.63, 10, 0.95) == 0.95


def test_neighbour_factor():
    assert drag.neighbour_size(np.array([30, 10]), np.array([9, 10])) == pytest.approx([9, 50**0.5])
    assert drag.neighbour_factor(np.array([5, 10, 20, 30, 50]), 10) == pytest.approx([1.3, 1.3, 1.15, 1, 1])


def test_a_clause_is_printed_only_where_it_is_known():
    assert str(drag.HIGH_TURBULENCE.clause("NBR 6123:2023")) == "NBR 6123:2023, 6.1.3.1"
    assert str(drag.HIGH_TURBULENCE.clause("NBR 6123:1988")) == "NBR 6123:1988"

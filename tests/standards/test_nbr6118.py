import numpy as np
import pytest

from prumo.standards.nbr6118 import concrete, imperfections, stability


def test_moduli_match_the_usual_table_for_granite():
    fck = np.array([20, 25, 30, 40, 50, 60, 70, 90]) * 1e3
    eci = concrete.initial_modulus(1.0, fck)
    assert np.round(eci / 1e6).tolist() == [25, 28, 31, 35, 40, 42, 43, 47]
    assert np.round(concrete.secant_modulus(concrete.secant_factor(fck), eci) / 1e6).tolist() == [
        21,
        24,
        27,
        32,
        37,
        40,
        42,
        47,
    ]


def test_basalt_is_stiffer_than_granite():
    assert concrete.aggregate_factor("basalt").number == 1.2


def test_out_of_plumb_and_its_bounds():
    assert imperfections.column_tilt(np.array([1.0, 4, 25])) == pytest.approx([1 / 200, 1 / 200, 1 / 500])
    assert imperfections.building_tilt(1 / 500, 2) == pytest.approx(0.75**0.5 / 500)
    assert imperfections.building_tilt_alone(np.array([1 / 500, 1 / 200]), 1) == pytest.approx([1 / 300, 1 / 200])


def test_the_thirty_per_cent_rule():
    assert [imperfections.regime(ratio) for ratio in (0.29, 0.3, 3.3, 3.4)] == ["wind", "both", "both", "out-of-plumb"]


def test_the_amplifier_never_reduces():
    assert stability.amplifier(np.array([1.02, 1.2])) == pytest.approx([1, 1.14])

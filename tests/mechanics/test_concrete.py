"""Reinforced sections against a sum over fibres, and slender columns against closed forms."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from prumo.mechanics.concrete.bending import moment_curvature, slender_column, strains_under
from prumo.mechanics.concrete.section import Law, Reinforced
from prumo.mechanics.concrete.surface import Surface
from prumo.mechanics.concrete.ultimate import Ultimate

C30 = Law(18214, 0.002, 0.0035, 2, 210e6, 434783)
C70 = Law(42500, 0.002416, 0.002656, 1.437, 210e6, 434783)
BOX = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)], float)
RECTANGLE = Reinforced(BOX * (0.125, 0.3), BOX * (0.085, 0.26), np.full(4, 4e-4))
L_CORNERS = np.array([(0, 0), (0.6, 0), (0.6, 0.2), (0.2, 0.2), (0.2, 0.5), (0, 0.5)]) - (0.2333333, 0.1833333)
ELL = Reinforced(
    L_CORNERS, L_CORNERS + 0.04 * np.array([(1, 1), (-1, 1), (-1, -1), (-1, -1), (-1, -1), (1, -1)]), np.full(6, 3e-4)
)


def by_fibres(section, law, strain, kx, ky, step=0.001):
    low, high = section.corners.min(axis=0), section.corners.max(axis=0)
    x, y = (
        each.ravel()
        for each in np.meshgrid(*(np.arange(a + step / 2, b, step) for a, b in zip(low, high, strict=True)))
    )
    inside = shapely.contains_xy(shapely.Polygon(section.corners), x, y)
    x, y = x[inside], y[inside]
    concrete = (
        law.peak * (1 - (1 - np.clip((strain + kx * x + ky * y) / law.peak_strain, 0, 1)) ** law.exponent) * step**2
    )
    bars = (
        np.clip(law.steel_modulus * (strain + section.bars @ (kx, ky)), -law.steel_yield, law.steel_yield)
        * section.areas
    )
    return [concrete.sum() + bars.sum(), *(concrete @ np.column_stack([x, y]) + bars @ section.bars)]


@settings(max_examples=20)
@given(
    st.sampled_from([RECTANGLE, ELL]), st.sampled_from([C30, C70]), st.floats(-1, 1), st.floats(-4, 4), st.floats(-4, 4)
)
def test_the_integration_matches_a_sum_over_fibres(section, law, strain, kx, ky):
    plane = np.array([strain, kx, ky]) / 1000
    assert section.forces(law, *plane[:, None])[:, 0] == pytest.approx(
        by_fibres(section, law, *plane), rel=2e-3, abs=0.05
    )


def test_pure_compression_and_tension():
    expected = (-16e-4 * 434783, 18214 * 0.15 + 16e-4 * 420e3)
    assert Ultimate(RECTANGLE, C30).axial_range == pytest.approx(expected)


def test_simple_bending_by_the_parabola_rectangles_own_coefficients():
    section = Reinforced(BOX * (0.1, 0.25), np.array([(-0.06, -0.2), (0.06, -0.2)]), np.full(2, 4.5e-4))
    pull = 9e-4 * 434783
    depth = pull / (17 / 21 * 18214 * 0.2)
    resisted = Ultimate(section, C30).resistance(np.zeros(1), np.zeros(1), np.ones(1))
    assert resisted == pytest.approx(pull * (0.45 - 99 / 238 * depth), rel=1e-5)


@settings(max_examples=25)
@given(st.floats(0, 6.28), st.floats(0, 6.28), st.floats(-200, 2500))
def test_the_resistance_turns_with_the_section(turn, aim, axial):
    rotation = np.array([(np.cos(turn), np.sin(turn)), (-np.sin(turn), np.cos(turn))])
    turned, load = (
        Reinforced(ELL.corners @ rotation, ELL.bars @ rotation, ELL.areas),
        np.array([np.cos(aim), np.sin(aim)]),
    )
    before = Ultimate(ELL, C30).resistance(np.array([axial]), *load[:, None])
    assert Ultimate(turned, C30).resistance(np.array([axial]), *(load @ rotation)[:, None]) == pytest.approx(
        before, rel=1e-4
    )


@pytest.mark.parametrize("section", [RECTANGLE, ELL])
def test_the_table_that_screens_bars_is_within_its_margin(section):
    """The design rejects over 1.04, and solves exactly what is within a tenth of the worst."""
    random, ultimate = np.random.default_rng(1), Ultimate(section, C30)
    axial, aims = random.uniform(0, 0.9 * ultimate.axial_range[1], 200), random.uniform(0, 2 * np.pi, 200)
    ways = np.array([np.cos(aims), np.sin(aims)])
    assert Surface(ultimate).ratios(axial, *ways * ultimate.resistance(axial, *ways)) == pytest.approx(0.995, abs=0.045)


def test_a_point_of_the_moment_curvature_is_in_equilibrium():
    curvature, moment = moment_curvature(RECTANGLE, C30, 900, 1)[:, 25]
    (plane,), exists = strains_under(RECTANGLE, C30, np.array([(900, 0, moment)]))
    assert exists.all()
    assert plane[2] == pytest.approx(curvature, rel=1e-4)
    assert by_fibres(RECTANGLE, C30, *plane) == pytest.approx([900, 0, moment], rel=1e-3, abs=0.01)


# With an exponent of 1, and no tension anywhere, the section is linear.
LINEAR = Law(60e3, 0.002, 0.0035, 1, 210e6, 1e6)
RIGIDITY = 30e6 * 0.6 * 0.25**3 / 12 + 210e6 * 16e-4 * 0.085**2


@pytest.mark.parametrize("load_over_critical", [0.1, 0.4, 0.7])
@pytest.mark.parametrize("far_end", [1, 0, -0.5])
def test_the_general_method_on_an_elastic_column(load_over_critical, far_end):
    axial, places = 2000.0, np.linspace(0, 1, 17)
    kl = np.pi * np.sqrt(load_over_critical)
    moments = np.zeros((1, 17, 2))
    moments[..., 0] = 10 * (1 - places + far_end * places)
    lengths = np.full((1, 2), kl * np.sqrt(RIGIDITY / axial))
    totals, is_stable = slender_column(RECTANGLE, LINEAR, np.array([axial]), moments, lengths)
    exact = 10 * (np.sin(kl * (1 - places)) + far_end * np.sin(kl * places)) / np.sin(kl)
    assert is_stable.all()
    assert totals[0, :, 0] == pytest.approx(exact, abs=1e-3 * exact.max())


@pytest.mark.parametrize(("load_over_critical", "is_stable"), [(0.97, True), (1.03, False)])
def test_the_general_method_buckles_at_eulers_load(load_over_critical, is_stable):
    lengths = np.full((1, 2), np.pi * np.sqrt(load_over_critical * RIGIDITY / 2000))
    moments = np.full((1, 17, 2), 1e-3)
    assert slender_column(RECTANGLE, LINEAR, np.array([2000.0]), moments, lengths)[1][0] == is_stable

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frames import FIXED, PINNED, frame, loads_on, random_building, regular_frame
from prumo.mechanics.buckling import buckling
from prumo.mechanics.diagrams import MAJOR_MOMENT, Diagrams, peak_moments_of_unloaded, peaks, stations_along
from prumo.mechanics.frame import Rigidities
from prumo.mechanics.loads import Loads
from prumo.mechanics.second_order import second_order
from prumo.mechanics.statics import first_order
from prumo.mechanics.structure import Structure

# The bar of the AISC benchmark, in kips and inches.
L, EI = 336, 29000 * 484
BAR = Rigidities(29000 * 14.1, EI)
GUIDED = [True, False, False, False, False, False]
EULER = np.pi**2 * EI / L**2


def post(supports, **more):
    return frame([(0, 0), (0, L)], [(0, 1)], BAR, supports, **more)


def critical(frame, nodal):
    structure = Structure(frame)
    return buckling(structure, first_order(structure, loads_on(frame, nodal)).axial[0])


@pytest.mark.parametrize("hinged", [False, True])
@pytest.mark.parametrize(
    ("compression", "moment", "deflection"),
    [(150, 268.890, 0.224601), (300, 313.517, 0.261055), (450, 375.414, 0.311588)],
)
def test_aisc_case_1_with_one_member(compression, moment, deflection, hinged):
    bar = post({0: PINNED, 1: GUIDED}, hinges=np.full((1, 2), hinged))
    across = (0.2 / 12, 0, 0)
    loads = loads_on(bar, {(1, 2): -compression}, [(0, 0, L, across, across)])
    diagrams = Diagrams(bar, loads, second_order(Structure(bar), loads), 0)
    assert abs(peaks(lambda x: diagrams.forces(x)[MAJOR_MOMENT], stations_along(bar, loads))[0]) == pytest.approx(
        moment, rel=1e-5
    )
    assert peaks(lambda x: diagrams.deflections(x)[0], stations_along(bar, loads))[0] == pytest.approx(
        deflection, rel=1e-5
    )


@pytest.mark.parametrize("part", [0.3, 0.9, 0.999])
def test_a_cantilevers_forces_are_right_as_well_as_its_sway(part):
    bar, load = post({0: FIXED}), part * EULER / 4
    solution = second_order(Structure(bar), loads_on(bar, {(1, 0): 1, (1, 2): -load}))
    k = (load / EI) ** 0.5
    assert solution.displacements[0, 1, 0] == pytest.approx((np.tan(k * L) / k - L) / load, rel=1e-5)
    assert solution.reactions[0, 0, [0, 2, 4]] == pytest.approx([-1, load, -np.tan(k * L) / k], rel=1e-5)
    assert np.abs(solution.end_forces[0, 0, [2, 4, 10]]) == pytest.approx([1, np.tan(k * L) / k, 0], rel=1e-5, abs=1e-4)


def test_the_largest_moment_may_lie_between_the_ends():
    bar = post({0: PINNED, 1: GUIDED})
    solution = second_order(Structure(bar), loads_on(bar, {(0, 4): 10, (1, 4): -10, (1, 2): -0.5 * EULER}))
    assert peak_moments_of_unloaded(bar, solution)[0, 0, 0] == pytest.approx(10 / np.cos(np.pi / 2 * 0.5**0.5))


@pytest.mark.parametrize("times", [1.001, 1.5, 5, 10, 30])
@pytest.mark.parametrize("push", [0, 1])
def test_no_equilibrium_is_reported_beyond_buckling(times, push):
    bar = post({0: FIXED})
    one = loads_on(bar, {(1, 0): push, (1, 2): -EULER / 4})
    solution = second_order(Structure(bar), one.combined(np.array([[0.5, times]])))
    assert solution.is_stable.tolist() == [True, False]
    assert np.isnan(solution.end_forces[1]).all()
    assert np.isfinite(solution.end_forces[0]).all()


@pytest.mark.parametrize(
    ("supports", "hinges", "load"),
    [
        ({0: PINNED, 1: GUIDED}, [0, 0], 1227.056),
        ({0: PINNED, 1: GUIDED}, [1, 1], 1227.056),
        ({0: FIXED}, [0, 0], 306.764),
        ({0: FIXED, 1: GUIDED}, [0, 0], 2510.249),
        ({0: FIXED, 1: GUIDED}, [0, 1], 2510.249),
        ({0: FIXED, 1: [True, False, False, True, True, True]}, [0, 0], 4 * 1227.056),
    ],
)
def test_buckling_of_one_member(supports, hinges, load):
    assert critical(post(supports, hinges=np.array([hinges], bool)), {(1, 2): -1}).factor == pytest.approx(
        load, rel=1e-5
    )


@pytest.mark.parametrize(("base", "load"), [(PINNED, 226.436), (FIXED, 917.427)])
def test_buckling_of_a_portal(base, load):
    portal = frame(
        [(0, 0), (0, L), (L, L), (L, 0)], [(0, 1), (1, 2), (3, 2)], replace(BAR, axial=1e11), {0: base, 3: base}
    )
    found = critical(portal, {(1, 2): -1, (2, 2): -1})
    assert found.factor == pytest.approx(load, rel=1e-5)
    assert found.shape[1, 0] == pytest.approx(found.shape[2, 0], rel=1e-4)


def test_a_rigid_arm_leans_too():
    springs = np.array([[0, 0, 0, 0, 500.0, 0], [0] * 6])
    stiff = frame(
        [(0, 0), (0, 5)],
        [(0, 1)],
        Rigidities(1e9, 1e9),
        {0: PINNED},
        springs=springs,
        arms=np.array([[[0, 0, 1.0], [0, 0, -1.5]]]),
    )
    assert critical(stiff, {(1, 2): -1}).factor == pytest.approx(100, rel=1e-5)


def test_tension_does_not_buckle():
    assert critical(post({0: FIXED}), {(1, 2): 1}) is None


def test_a_large_frame_is_stable_just_under_its_critical_factor_and_not_just_over():
    tower = regular_frame(6, [3] * 20, lambda *_: (4e6, 5e4), lambda _: (3e6, 4e4), bay=5)
    structure = Structure(tower)
    axial = first_order(structure, loads_on(tower, {(node, 2): -100 for node in range(7, 147)})).axial[0]
    factor = buckling(structure, axial).factor
    stiffnesses = structure.under_axial(np.outer(axial, [0.9999 * factor, 1.0001 * factor]))[0].reshape(-1, 2)
    assert [np.linalg.eigvalsh(structure.assemble(k).toarray())[0] > 0 for k in stiffnesses[structure.live].T] == [
        True,
        False,
    ]


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.booleans())
def test_cases_solved_together_balance_and_match_those_solved_alone(seed, rigid_floors):
    building, nodal = random_building(seed, rigid_floors)
    nodal[..., 2] -= 150
    structure = Structure(building)
    together = second_order(structure, Loads(nodal))
    assert (nodal + together.reactions)[..., :3].sum(axis=1) == pytest.approx(0, abs=1e-3)
    assert second_order(structure, Loads(nodal[1:])).end_forces[0] == pytest.approx(together.end_forces[1], abs=1e-3)

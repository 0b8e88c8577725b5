from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from frames import FIXED, PINNED, frame, node_loads, random_building
from prumo.mechanics.diagrams import Diagrams
from prumo.mechanics.frame import MechanismError, Rigidities
from prumo.mechanics.loads import Loads
from prumo.mechanics.statics import first_order
from prumo.mechanics.structure import Structure

SEEDS = st.integers(0, 10**6)
BAR = Rigidities(axial=2e6, major=4e4, minor=1e4, torsional=5e3)


def solve(frame, loads):
    return first_order(Structure(frame), Loads(node_loads(frame, loads) if isinstance(loads, dict) else loads))


def test_cantilever_against_closed_forms():
    beam = frame([(0, 0, 0), (4, 0, 0)], [(0, 1)], replace(BAR, shear_major=1e5), {0: FIXED})
    tip = solve(beam, {(1, 0): 1, (1, 1): 2, (1, 2): 3, (1, 3): 5}).displacements[0, 1]
    assert tip[:4] == pytest.approx([4 / 2e6, 2 * 64 / 3e4, 3 * 64 / 12e4 + 3 * 4 / 1e5, 5 * 4 / 5e3])


@pytest.mark.parametrize(("freedom", "rigidity"), [(1, 1e4), (2, 4e4)])
def test_deformed_shape_of_a_cantilever(freedom, rigidity):
    beam = frame([(0, 0, 0), (4, 0, 0)], [(0, 1)], BAR, {0: FIXED})
    solution = solve(beam, {(1, freedom): 3})
    points, movement = Diagrams(beam, None, solution, 0).shape()
    x = points[0, :, 0]
    assert movement[0, :, freedom] == pytest.approx(3 * x**2 * (12 - x) / (6 * rigidity))


def test_logan_example_5_8():
    nodes = [(0, 0, 0), (-100, 0, 0), (0, 0, -100), (0, -100, 0)]
    bars = frame(nodes, [(1, 0), (2, 0), (3, 0)], Rigidities(3e5, 3e6, 3e6, 5e5), dict.fromkeys((1, 2, 3), FIXED))
    expected = [7.09826e-5, -1.39951e-2, -2.35189e-3, -3.99609e-3, 1.78007e-5, -1.03343e-4]
    assert solve(bars, {(0, 1): -50, (0, 3): -1000}).displacements[0, 0] == pytest.approx(expected, rel=1e-5)


def test_a_rigid_arm_and_a_spring():
    springs = np.zeros((2, 6))
    springs[0, 4] = 2e4
    arms = np.array([[[0, 0, 0], [0, 0, -1.0]]])
    post = frame([(0, 0), (0, 4)], [(0, 1)], BAR, {0: PINNED}, springs=springs, arms=arms)
    solution = solve(post, {(1, 0): 10})
    assert solution.displacements[0, 1, 0] == pytest.approx(10 * (4**3 - 1) / 12e4 + 10 * 4**2 / 2e4)
    assert solution.reactions[0, 0, [0, 4]] == pytest.approx([-10, -40])


def test_a_mechanism_names_a_node_and_a_direction():
    hinges = np.array([[False, False], [True, True], [False, False]])
    portal = frame(
        [(0, 0), (0, 3), (5, 3), (5, 0)], [(0, 1), (1, 2), (2, 3)], BAR, {0: PINNED, 3: PINNED}, hinges=hinges
    )
    with pytest.raises(MechanismError) as error:
        Structure(portal)
    assert error.value.freedom in ("ux", "ry")


def test_an_all_pinned_joint_is_no_mechanism_until_a_moment_acts_on_it():
    hinges = np.ones((2, 2), bool)
    truss = frame([(0, 0), (4, 3), (8, 0)], [(0, 1), (1, 2)], BAR, {0: PINNED, 2: PINNED}, hinges=hinges)
    assert solve(truss, {(1, 2): -60}).end_forces[0, :, 6] == pytest.approx([-50, -50])
    with pytest.raises(MechanismError) as error:
        solve(truss, {(1, 4): 1})
    assert (error.value.node, error.value.freedom) == (1, "ry")


def test_a_load_on_a_support_reaches_its_reaction():
    post = frame([(0, 0), (0, 4)], [(0, 1)], BAR, {0: FIXED})
    assert solve(post, {(0, 2): -7, (1, 2): -1}).reactions[0, 0, 2] == pytest.approx(8)


def test_it_does_not_matter_which_bar_carries_a_hinge():
    def displacement(hinges):
        nodes, supports = [(0, 0, 0), (4, 0, 0), (4, 3, 0)], {0: FIXED, 2: FIXED}
        corner = frame(nodes, [(0, 1), (1, 2)], BAR, supports, hinges=np.array(hinges, bool))
        return solve(corner, {(1, 2): -10}).displacements[0, 1, 2]

    expected = -10 / (12e4 / 4**3 + 12e4 / 3**3)
    assert [displacement(h) for h in ([[0, 1], [0, 0]], [[0, 0], [1, 0]], [[0, 1], [1, 0]])] == pytest.approx(
        [expected] * 3
    )


@pytest.mark.parametrize("lean", [(0, 0), (1e-3, 0), (0, 1e-3), (0, -1e-3)])
@pytest.mark.parametrize("ends", [(0, 1), (1, 0)])
def test_a_column_is_not_rolled_by_its_direction_or_a_slight_lean(lean, ends):
    post = frame([(0, 0, 0), (*lean, 3)], [ends], BAR, {0: FIXED})
    assert solve(post, {(1, 0): 1}).displacements[0, 1, 0] == pytest.approx(27 / 12e4, rel=1e-5)


@settings(max_examples=15)
@given(SEEDS, st.booleans())
def test_reactions_balance_the_loads(seed, rigid_floors):
    building, loads = random_building(seed, rigid_floors)
    external = loads + solve(building, loads).reactions
    assert external[..., :3].sum(axis=1) == pytest.approx(0, abs=1e-6)
    assert (external[..., 3:] + np.cross(building.nodes, external[..., :3])).sum(axis=1) == pytest.approx(0, abs=1e-6)


@settings(max_examples=15)
@given(SEEDS, st.booleans())
def test_renumbering_nodes_and_reversing_bars_changes_nothing(seed, rigid_floors):
    building, loads = random_building(seed, rigid_floors)
    order = np.random.default_rng(seed).permutation(len(building.nodes))
    shuffled = replace(
        building,
        nodes=building.nodes[order],
        fixed=building.fixed[order],
        floors=building.floors[order] if rigid_floors else None,
        ends=np.argsort(order)[building.ends][:, ::-1],
        hinges=building.hinges[:, ::-1],
    )
    expected = solve(building, loads).displacements[:, order]
    assert solve(shuffled, loads[:, order]).displacements == pytest.approx(expected, abs=1e-10)


@settings(max_examples=15)
@given(SEEDS)
def test_rotating_a_frame_with_its_loads_leaves_the_member_forces(seed):
    building, loads = random_building(seed)
    turn = Rotation.from_rotvec(np.random.default_rng(seed).normal(size=3)).as_matrix().T
    turned = replace(building, nodes=building.nodes @ turn, depth_axes=building.depth_axes @ turn)
    turned_loads = (loads.reshape(-1, 3) @ turn).reshape(loads.shape)
    assert solve(turned, turned_loads).end_forces == pytest.approx(solve(building, loads).end_forces, abs=1e-6)


@settings(max_examples=15)
@given(SEEDS)
def test_millimetres_give_the_same_answer_as_metres(seed):
    building, loads = random_building(seed, rigid_floors=True)
    scales = (1, 1e6, 1e6, 1e6, 1, 1)
    rigidities = Rigidities(*(each * scale for each, scale in zip(astuple(building.rigidities), scales, strict=True)))
    in_mm = solve(replace(building, nodes=building.nodes * 1e3, rigidities=rigidities), loads * np.repeat([1, 1e3], 3))
    assert in_mm.displacements / np.repeat([1e3, 1], 3) == pytest.approx(
        solve(building, loads).displacements, abs=1e-10
    )


def test_a_rigid_floor_is_the_limit_of_stiff_bracing():
    building, loads = random_building(1, rigid_floors=True)
    ties = np.array([(6 * level + i, 6 * level + j) for level in range(1, 5) for i in range(6) for j in range(i)])
    # Bars with no bending stiffness hold distances but not the nodes' own turning, so that is left unloaded and free.
    loose = replace(building.rigidities, torsional=np.zeros(len(building.ends)))
    loose = replace(loose, minor=np.where(np.arange(len(building.ends)) < 24, loose.minor, 0))
    upright = replace(
        building, nodes=np.tile(building.nodes[:6], (5, 1)) + building.nodes * [0, 0, 1], rigidities=loose
    )
    held = upright.fixed | (np.arange(6) == 5)
    extra = (1e11, 0, 0, 0, np.inf, np.inf)
    braced = replace(
        upright,
        floors=None,
        fixed=held,
        ends=np.concatenate([upright.ends, ties]),
        rigidities=Rigidities(*(np.append(r, [e] * len(ties)) for r, e in zip(astuple(loose), extra, strict=True))),
        hinges=np.concatenate([upright.hinges, np.zeros(ties.shape, bool)]),
        depth_axes=np.concatenate([upright.depth_axes, np.zeros((len(ties), 3))]),
    )
    loads[..., 5] = 0
    expected = solve(braced, loads).displacements[..., :3]
    assert solve(upright, loads).displacements[..., :3] == pytest.approx(expected, rel=1e-4, abs=1e-7)

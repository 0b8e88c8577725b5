from dataclasses import replace

import numpy as np
import pytest

from frames import FIXED, frame, loads_on, regular_frame
from prumo.mechanics.frame import Rigidities
from prumo.mechanics.statics import first_order
from prumo.mechanics.structure import Structure
from prumo.mechanics.vibration import lumped_masses, modes


def vibrate(frame, masses, count):
    array = np.zeros(frame.fixed.shape)
    for place, mass in masses.items():
        array[place] = mass
    return modes(Structure(frame), lumped_masses(array), count)


@pytest.mark.parametrize("dense_up_to", [0, 1000])
def test_bathe_and_wilson(monkeypatch, dense_up_to):
    monkeypatch.setattr("prumo.mechanics.vibration._LARGEST_DENSE", dense_up_to)
    bar = (432000 * 3, 432000)
    tower = regular_frame(10, [10] * 9, lambda *_: bar, lambda _: bar, bay=20)
    lumps = np.bincount(tower.ends.ravel(), np.repeat(1.5 * tower.lengths, 2))
    found = vibrate(tower, {(node, axis): mass for node, mass in enumerate(lumps) for axis in (0, 2)}, 3)
    assert (2 * np.pi / found.periods) ** 2 == pytest.approx([0.589541, 5.52695, 16.5878], rel=1e-5)


def test_seven_storey_frame():
    sections = [(72.3, 3230), (84.4, 3910), (62.1, 2670), (72.3, 3230), (51.7, 2150), (62.1, 2670)]
    beams = [(47.1, 5120)] * 2 + [(38.3, 4020)] * 2 + [(32.5, 3330)] * 3

    def column(storey, line):
        return np.multiply(29500, sections[2 * ((storey > 3) + (storey > 5)) + (line == 1)])

    tower = regular_frame(2, [162] * 2 + [156] * 5, column, lambda level: np.multiply(29500, beams[level - 1]), bay=360)
    tower = replace(tower, floors=np.arange(24) // 3 - 1)
    pushes = {(3 * level, 0): force for level, force in enumerate([2.5, 5, 7.5, 10, 12.5, 15, 20], 1)}
    solution = first_order(Structure(tower), loads_on(tower, pushes))
    assert solution.displacements[0, -1, 0] == pytest.approx(1.45076, rel=1e-5)
    assert np.abs(solution.end_forces[0, 0, [0, 4]]) == pytest.approx([69.99, 2324.68], abs=0.006)
    periods = vibrate(tower, {(3 * level, 0): 0.49 for level in range(1, 8)}, 7).periods
    assert periods == pytest.approx([1.2732, 0.4313, 0.2420, 0.1602, 0.1190, 0.0951, 0.0795], abs=6e-5)


def test_chopras_shear_building_has_no_more_modes_than_masses():
    supports = {0: FIXED} | dict.fromkeys(range(1, 6), (False, True, True, True, True, True))
    stick = frame(
        [(0, 144 * n) for n in range(6)], [(n, n + 1) for n in range(5)], Rigidities(1, 31.54 * 144**3 / 12), supports
    )
    found = vibrate(stick, {(n, 0): 100 / 386 for n in range(6)}, 12)
    assert len(found.periods) == 5
    assert (found.periods[0], found.mass_shares[0, 0]) == pytest.approx((2.000669, 0.879530), rel=1e-6)
    assert found.mass_shares[:, 0].sum() == pytest.approx(1)


def roof_on_springs(places, springs):
    """A rigid roof whose first node is its centre, held at the others."""
    nodes, fixed = [(*place, 0) for place in [(0, 0), *places]], [False, False, True, True, True, False]
    array = np.zeros((len(nodes), 6))
    array[1:, :2] = springs
    ends = [(0, n) for n in range(1, len(nodes))]
    return frame(
        nodes,
        ends,
        Rigidities(1, 1, 1, 1),
        dict.fromkeys(range(len(nodes)), fixed),
        springs=array,
        floors=np.zeros(len(nodes), int),
    )


def test_chopra_example_10_6():
    roof = roof_on_springs([(1.5, 0), (0, 10), (0, -10)], [(0, 75), (40, 0), (40, 0)])
    found = vibrate(roof, {(0, 0): 1.863, (0, 1): 1.863, (0, 5): 1.863 * (30**2 + 20**2) / 12}, 3)
    assert 2 * np.pi / found.periods == pytest.approx([5.879054, 6.552976, 6.794762], rel=1e-6)


@pytest.mark.parametrize("angle", [0, 0.3, 1.1])
def test_repeated_periods_give_the_same_modes_however_they_come_out(angle):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    post = frame(
        [(0, 0, 0), (0, 0, 3)],
        [(0, 1)],
        Rigidities(1e6, 1e4, 1e4, 1e4),
        {0: FIXED},
        depth_axes=np.array([[*turn[0], 0]]),
    )
    assert vibrate(post, {(1, 0): 2, (1, 1): 2}, 2).mass_shares[:, :2] == pytest.approx(np.eye(2), abs=1e-9)

import numpy as np
import pytest

from frames import random_building
from prumo.mechanics.diagrams import Diagrams
from prumo.mechanics.loads import Loads, Pieces
from prumo.mechanics.second_order import second_order
from prumo.mechanics.statics import first_order
from prumo.mechanics.structure import Structure
from prumo.mechanics.sweep import Sweep

PARTS = np.linspace(0, 1, 9)


def loaded_building(seed):
    frame, nodal = random_building(seed)
    random, count = np.random.default_rng(seed), 60
    members = random.integers(len(frame.ends), size=count)
    start, end = np.sort(random.uniform(0.01, 0.99, (2, count)), axis=0) * frame.lengths[members]
    end = np.where(random.random(count) < 0.3, start, end)
    rows = np.column_stack([random.integers(2, size=count), members, start, end, random.normal(size=(count, 6)) * 9])
    return frame, Loads(nodal * 5, Pieces.from_rows(rows), factors=random.normal(size=(2, 3)))


@pytest.mark.parametrize("solve", [first_order, second_order])
@pytest.mark.parametrize("seed", range(3))
def test_every_case_at_once_equals_each_alone(seed, solve):
    frame, loads = loaded_building(seed)
    solution, x = solve(Structure(frame), loads), frame.lengths[:, None] * PARTS
    members = np.random.default_rng(seed).integers(len(frame.ends), size=80)
    swept = np.array(np.broadcast_arrays(*Sweep(frame, loads, solution).forces(members, x[members])))
    for case in range(3):
        alone = Diagrams(frame, loads, solution, case).forces(x)[:, members]
        assert swept[..., case].swapaxes(1, 2) == pytest.approx(alone, abs=1e-7)


def test_heights_equal_the_deformed_shape():
    frame, loads = loaded_building(0)
    solution = first_order(Structure(frame), loads)
    heights = Sweep(frame, loads, solution).heights(np.arange(len(frame.ends)), PARTS)
    assert pytest.approx(Diagrams(frame, loads, solution, 1).shape()[1, ..., 2], abs=1e-12) == heights[..., 1].T

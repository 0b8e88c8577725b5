"""Small frames for the solver's tests."""

from dataclasses import replace

import numpy as np

from prumo.mechanics.frame import Frame, Rigidities
from prumo.mechanics.loads import Loads, Pieces

FIXED, PINNED = [True] * 6, [True] * 3 + [False] * 3


def frame(nodes, ends, rigidities, supports, **more):
    """Nodes given as (x, z) make a plane frame."""
    nodes = np.array(nodes, float)
    is_plane = nodes.shape[1] == 2
    fixed = np.zeros((len(nodes), 6), bool)
    for node, held in supports.items():
        fixed[node] = held
    points = np.insert(nodes, 1, 0, axis=1) if is_plane else nodes
    return Frame(points, np.array(ends), rigidities, fixed, is_plane=is_plane, **more)


def node_loads(frame, loads):
    """One case, from {(node, freedom): value}."""
    array = np.zeros((1, *frame.fixed.shape))
    for place, load in loads.items():
        array[0][place] = load
    return array


def random_building(seed, rigid_floors=False):
    """An irregular space frame of 3 by 2 columns and 4 storeys, with some hinged beams, and its loads."""
    random = np.random.default_rng(seed)
    number = np.arange(30).reshape(5, 2, 3)
    level, y, x = np.unravel_index(np.arange(30), number.shape)
    nodes = np.stack([5.0 * x, 4.0 * y, 3.0 * level], axis=1) + random.uniform(-0.7, 0.7, (30, 3)) * [1, 1, 0]
    pairs = [(number[:-1], number[1:]), (number[1:, :-1], number[1:, 1:]), (number[1:, :, :-1], number[1:, :, 1:])]
    ends = np.concatenate([np.stack([first.ravel(), second.ravel()], axis=1) for first, second in pairs])
    count = len(ends)
    rigidities = Rigidities(*(scale * random.uniform(1, 3, count) for scale in (1e6, 3e4, 1e4, 5e3, 4e5, 3e5)))
    hinges = (random.random((count, 2)) < 0.15) & (np.arange(count) >= 24)[:, None]
    depth = np.where(np.arange(count)[:, None] < 24, random.normal(size=(count, 3)) * [1, 1, 0], [0, 0, 1])
    building = frame(nodes, ends, rigidities, dict.fromkeys(range(6), FIXED), hinges=hinges, depth_axes=depth)
    return replace(building, floors=level - 1 if rigid_floors else None), random.normal(size=(2, 30, 6)) * 10


def loads_on(frame, nodal=None, pieces=()):
    """One case. A piece is (member, start, end, first, last), with forces as (x, y, z)."""
    rows = [(0, member, start, end, *first, *last) for member, start, end, first, last in pieces]
    return Loads(node_loads(frame, nodal or {}), Pieces.from_rows(np.array(rows, float)))


def regular_frame(bays, heights, column, beam, bay=1.0):
    """A plane frame on fixed bases. `column(storey, line)` and `beam(level)` give (EA, EI)."""
    lines, levels = bays + 1, np.cumsum([0, *heights])
    nodes = [(bay * line, z) for z in levels for line in range(lines)]
    bars = [((n - lines, n), column(n // lines, n % lines)) for n in range(lines, len(nodes))]
    bars += [((n - 1, n), beam(n // lines)) for n in range(lines, len(nodes)) if n % lines]
    ends, rigidities = zip(*bars, strict=True)
    return frame(nodes, ends, Rigidities(*np.transpose(rigidities)), dict.fromkeys(range(lines), FIXED))

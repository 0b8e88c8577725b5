"""Regular concrete towers, as arrays for the solvers and as a project for `prumo check`."""

import numpy as np

from prumo.mechanics.frame import Frame, Rigidities
from prumo.mechanics.loads import Loads, Pieces

BAY, HEIGHT, E, G = 6.0, 3.0, 30e6, 12.5e6
# Area, major and minor inertia, torsion constant.
COLUMN, BEAM = (1.0, 1 / 12, 1 / 12, 0.14), (0.24, 0.0128, 0.0018, 0.0008)


class Tower:
    """Eight actions: dead, two live, a roof load, and wind along x and y, each centred and off centre."""

    def __init__(self, storeys, bays, rigid_floors=True):
        self.name = f"{storeys} x {bays} x {bays}"
        number = np.arange((storeys + 1) * (bays + 1) ** 2).reshape(storeys + 1, bays + 1, bays + 1)
        level, j, i = np.unravel_index(number.ravel(), number.shape)
        pairs = [(number[:-1], number[1:]), (number[1:, :, :-1], number[1:, :, 1:]), (number[1:, :-1], number[1:, 1:])]
        ends = np.concatenate([np.stack([first.ravel(), second.ravel()], axis=1) for first, second in pairs])
        self.is_beam = np.arange(len(ends)) >= number[1:].size
        sections = np.where(self.is_beam[:, None], BEAM, COLUMN)
        nodes, fixed = np.stack([BAY * i, BAY * j, HEIGHT * level], axis=1), np.repeat(level[:, None] == 0, 6, axis=1)
        self.frame = Frame(
            nodes, ends, Rigidities(*(sections * [E, E, E, G]).T), fixed, floors=level - 1 if rigid_floors else None
        )

        self.nodal, self.uniform = np.zeros((8, len(nodes), 6)), np.zeros((8, len(ends), 3))
        self.uniform[:2, self.is_beam, 2] = [[-24], [-6]]
        self.nodal[2, (level > 0) & ((i + j) % 2 == 0), 2] = -40
        self.nodal[3, level == storeys, 2] = -60
        for action, (axis, face, across) in enumerate([(0, i, j), (1, j, i)] * 2, 4):
            slope = (action > 5) * (across / bays - 0.5)
            self.nodal[action, :, axis] = 20 * (level / storeys) ** 0.25 * (face == 0) * (1 + slope)
        self.masses = np.outer(level > 0, [30, 33, 0, 0, 0, 0])

        factors = [
            [1.4, live, live, 1.4, *(sense * wind * np.eye(4)[n])]
            for live, wind in ((1.4, 0.84), (0.98, 1.4), (0, 1.4))
            for n in range(4)
            for sense in (1, -1)
        ]
        self.combinations = np.transpose(factors[:20])

    def loads(self):
        action, member = np.nonzero(self.uniform.any(axis=2))
        q = self.uniform[action, member]
        return Loads(self.nodal, Pieces(action, member, np.zeros(len(q)), self.frame.lengths[member], q, q))


def project(folder, storeys, bays):
    folder.mkdir()
    axes = [BAY * n for n in range(bays + 1)]
    text = f"""format = 1
project.title = "Tower"
codes = {{ concrete = "NBR 6118:2026", wind = "NBR 6123:2023" }}
materials.concrete = {{ type = "concrete", fck = 40, exposure = "II" }}
sections.column = {{ material = "concrete", b = 100, h = 100 }}
sections.beam = {{ material = "concrete", b = 30, h = 80 }}
actions.dead = {{ kind = "permanent", floor_loads = [{{ levels = "all", value = 6 }}] }}
actions.live = {{ kind = "live", use = "office", floor_loads = [{{ levels = "all", value = 2.5 }}] }}
wind = {{ v0 = 40, terrain = "IV", group = 3 }}

[building]
axes_x = {axes}
axes_y = {axes}
storeys = [{{ count = {storeys}, height = {HEIGHT} }}]
columns = [{{ at = "all", section = "column" }}]
beams = [{{ on = "all", section = "beam" }}]
"""
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder

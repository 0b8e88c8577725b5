"""The solver beside OpenSeesPy and PyNite, with the answers compared. Pass `opensees` or `pynite` for one of them.

Prumo's times include its assembly and every member's end forces. The peers' leave out the definition of the model.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import opensees
from measure import PRUMO, Scoreboard, difference, medians
from Pynite import FEModel3D
from towers import BEAM, COLUMN, E, G, Tower, project

from prumo.mechanics.second_order import second_order
from prumo.mechanics.statics import first_order
from prumo.mechanics.structure import Structure
from prumo.mechanics.vibration import lumped_masses, modes

SIZES = ((20, 5), (40, 8))
MODES = 12
# Over twice as fast as Newton or Krylov on these frames.
ALGORITHM = ("ModifiedNewton", "-factoronce")


def timed(work, repeats=1):
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        runs.append(time.perf_counter() - start)
    return float(np.median(runs)), result


def fresh(tower):
    return Structure(replace(tower.frame))


def beside_opensees(board, tower):
    """Returns the peer's total time."""
    frame, loads, total = tower.frame, tower.loads(), 0.0
    # With one element a column OpenSees has no P-δ, so there the answers may differ by that much.
    for name, transformation, own_work, peer_work, allowed in (
        (
            "8 load cases",
            "Linear",
            lambda: first_order(fresh(tower), loads),
            lambda: opensees.solve(frame, tower.nodal, tower.uniform, np.eye(8)),
            1e-4,
        ),
        (
            "P-Delta, 20 combinations",
            "PDelta",
            lambda: second_order(fresh(tower), loads.combined(tower.combinations)),
            lambda: opensees.solve(frame, tower.nodal, tower.uniform, tower.combinations, ALGORITHM),
            1,
        ),
    ):
        own, solution = timed(own_work, 5)
        opensees.define(frame, transformation)
        peer, (displacements, forces) = timed(peer_work)
        total += peer
        board.add(f"{tower.name}, {name}, beside OpenSeesPy", own, peer, at_least=6)
        board.agree("displacements", difference(solution.displacements, displacements), allowed)
        board.agree("end forces", difference(solution.end_forces, forces), allowed)

    own, found = timed(lambda: modes(fresh(tower), floor_masses(tower), MODES), 5)
    opensees.define(frame, "Linear", tower.masses)
    peer, periods = timed(lambda: opensees.periods(MODES))
    board.add(f"{tower.name}, {MODES} modes, beside OpenSeesPy", own, peer, at_least=6)
    board.agree("periods", difference(found.periods, periods), 1e-4)
    return total + peer


def floor_masses(tower):
    return lumped_masses(tower.masses.astype(float))


def beside_pynite(board, tower, count):
    """PyNite has no rigid floors. It solves each combination apart, so `count` of them stand for the 20."""
    frame, model = tower.frame, FEModel3D()
    model.add_material("concrete", E, G, 0.2, 0)
    # PyNite's y is up, and its z axis is a beam's major one.
    for name, (area, major, minor, torsion) in (("column", COLUMN), ("beam", BEAM)):
        model.add_section(name, area, minor, major, torsion)
    for node, (x, y, z) in enumerate(frame.nodes):
        model.add_node(f"N{node}", x, z, -y)
        model.def_support(f"N{node}", *frame.fixed[node].tolist())
    for member, (start, end) in enumerate(frame.ends):
        model.add_member(
            f"M{member}", f"N{start}", f"N{end}", "concrete", "beam" if tower.is_beam[member] else "column"
        )
    for action, node, axis in zip(*np.nonzero(tower.nodal), strict=True):
        model.add_node_load(
            f"N{node}", ("FX", "FZ", "FY")[axis], tower.nodal[action, node, axis] * (1, -1, 1)[axis], f"A{action}"
        )
    for action, member in zip(*np.nonzero(tower.uniform[..., 2]), strict=True):
        model.add_member_dist_load(f"M{member}", "FY", *[tower.uniform[action, member, 2]] * 2, case=f"A{action}")
    for case, factors in enumerate(tower.combinations.T[:count]):
        model.add_load_combo(f"C{case}", {f"A{action}": factor for action, factor in enumerate(factors)})

    peer, _ = timed(lambda: model.analyze_PDelta(check_stability=False))
    own, solution = timed(lambda: second_order(fresh(tower), tower.loads().combined(tower.combinations)), 3)
    board.add(
        f"{tower.name}, P-Delta without rigid floors, beside PyNite ({count} of 20 run)",
        own,
        peer * 20 / count,
        at_least=100,
    )
    sways = [[node.DX[f"C{case}"] for node in model.nodes.values()] for case in range(count)]
    board.agree("sways", difference(solution.displacements[:count, :, 0], np.array(sways)), 1)


def whole_check(board, scratch, bare_analyses):
    short, tall = medians(
        [[*PRUMO, "check", project(scratch / str(storeys), storeys, 8)] for storeys in (4, 40)], repeats=3
    )
    board.add(
        "check of the 40-storey building, against OpenSeesPy's bare analyses", tall.seconds, bare_analyses, at_most=1
    )
    board.add("its memory", tall.gigabytes, 1.5, "GB", at_most=1)
    board.add("40 storeys against 4, time", tall.seconds, short.seconds, at_most=15)
    board.add("40 storeys against 4, memory", tall.gigabytes, short.gigabytes, "GB", at_most=15)


if __name__ == "__main__":
    scoreboard, peers = Scoreboard(), sys.argv[1:] or ["opensees", "pynite"]
    if "opensees" in peers:
        totals = [beside_opensees(scoreboard, Tower(*size)) for size in SIZES]
        with tempfile.TemporaryDirectory() as folder:
            whole_check(scoreboard, Path(folder), totals[-1])
    if "pynite" in peers:
        for size, count in zip(SIZES, (20, 2), strict=True):
            beside_pynite(scoreboard, Tower(*size, rigid_floors=False), count)
    scoreboard.finish()

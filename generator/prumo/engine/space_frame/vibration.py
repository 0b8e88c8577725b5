"""A building's periods and mode shapes, with its mass at its floors."""

import numpy as np
from scipy.sparse import block_diag, csr_array

from prumo.engine.analysis.vibration import GRAVITY, mass_factors, mode_count, record_modes
from prumo.engine.building.gravity import Gravity
from prumo.engine.building.response import Shape
from prumo.engine.job import DIRECTIONS, Direction, at_level, found, in_direction
from prumo.engine.space_frame.model import SpaceFrame
from prumo.mechanics.vibration import modes
from prumo.standards.nbr6123 import profile
from prumo.trace.formula import formula
from prumo.trace.functions import total
from prumo.trace.text import Text
from prumo.trace.units import Force, Ratio, S, Tonnes

_SHOWN = 3


@formula("m_i", Text("Mass of the level"))
def level_mass(psi: Ratio, P: Force) -> Tonnes:
    return total(psi * P) / GRAVITY


def vibration(model: SpaceFrame, gravity: Gravity) -> list[tuple[Direction, Shape]]:
    """Returns the shapes of the first modes."""
    job, factors = model.job, mass_factors(model.job)
    ledger = job.ledger.under("modes")
    parts = np.array([factors[name].number if name in factors else 0 for name in job.inputs.actions])
    inertias, roots = np.tensordot(parts, model.gravity.inertias, 1), []
    for level, centre in zip(model.storeys.numbers, model.assembly.centres, strict=True):
        acting = [name for name in gravity.by_level.get(level, ()) if name in factors and level]
        weight, *first_moments, polar = inertias[level]
        if not acting or weight <= 0:
            roots.append(np.zeros((3, 3)))
            continue
        mass = level_mass([factors[name] for name in acting], [gravity.by_level[level][name] for name in acting])
        centroid = np.array(first_moments) / weight
        (dx, dy), radius = centroid - centre, np.sqrt(max(polar / weight - centroid @ centroid, 0))
        roots.append(
            np.sqrt(at_level(ledger, level).record("mass", mass).number)
            * np.array([[1, 0, 0], [0, 1, 0], [-dy, dx, radius]])
        )
    structure = model.structure("service")
    found_modes = modes(structure, csr_array(model.storeys.patterns @ block_diag(roots)), mode_count(job))
    if not len(found_modes.periods):
        raise job.refusal(("dynamics", "mass"), "these actions give the building no mass.")

    periods = record_modes(ledger, found_modes)
    for direction, shares in zip(DIRECTIONS, found_modes.mass_shares.T, strict=False):
        if shares.max() > 0.1:
            source = Text("mode {number}, which moves the most mass that way", number=int(shares.argmax()) + 1)
            found(
                in_direction(ledger, direction),
                "period",
                "T",
                periods[shares.argmax()].number,
                S,
                Text("Period"),
                source,
            )
    if job.inputs.wind and periods[0].number > profile.LONGEST_STATIC_PERIOD:
        message = Text(
            "The fundamental period, {period}, is over 1 s: the dynamic response to wind is "
            "required, and was not calculated.",
            period=periods[0],
        )
        ledger.warn(message, profile.DYNAMIC)
    directions = [DIRECTIONS[int(shares[1] > shares[0])] for shares in found_modes.mass_shares[:_SHOWN].round(6)]
    return [(d, model.shape(structure, shape, d)) for d, shape in zip(directions, found_modes.shapes, strict=False)]

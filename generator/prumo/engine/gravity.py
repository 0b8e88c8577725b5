"""The vertical load on each level, by action."""

from collections import defaultdict
from dataclasses import dataclass

from prumo.engine.arithmetic import total_force
from prumo.engine.geometry import Geometry, measured
from prumo.engine.job import Job, at_level
from prumo.engine.sections import Section
from prumo.trace.formula import formula
from prumo.trace.functions import total
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.units import KN_M2, Force, M, Metres, Pressure, SquareMetres, UnitWeight
from prumo.trace.values import Value

_LOAD = Text("Characteristic load")


@dataclass(frozen=True)
class Gravity:
    """`by_level[k][action]` and `totals[k]` exist only where there is load."""

    by_level: dict[int, dict[str, Value]]
    totals: dict[int, Value]
    total: Value


@formula("P", _LOAD)
def floor_load(p: Pressure, A: SquareMetres) -> Force:
    return total(p) * A


@formula("P", _LOAD)
def floor_load_and_weight(p: Pressure, A: SquareMetres, G_pp: Force) -> Force:
    return total(p) * A + G_pp


@formula("G_pp", Text("Self-weight of columns and beams"))
def weight_of_bars(gamma: UnitWeight, A: SquareMetres, L: Metres) -> Force:
    return total(gamma * A * L)


def gravity(job: Job, geometry: Geometry, sections: dict[str, Section]) -> Gravity:
    ledger = job.ledger.under("loads")
    weights = _self_weight(ledger, geometry, sections) if job.inputs.building.self_weight else {}
    bearer = next((name for name, action in job.inputs.actions.items() if action.kind == "permanent"), None)
    if bearer is None:
        raise job.refusal(("actions",), 'a building needs an action with kind = "permanent".')

    by_level: dict[int, dict[str, Value]] = defaultdict(dict)
    for name in job.inputs.actions:
        own = job.ledger.under(f"actions.{name}", Text("action {name}", name=name))
        pressures = _pressures(job, own, name)
        own_weights = weights if name == bearer else {}
        for level in sorted(pressures.keys() | own_weights.keys()):
            if level not in own_weights:
                force = floor_load(pressures[level], geometry.floor_area)
            elif level in pressures:
                force = floor_load_and_weight(pressures[level], geometry.floor_area, own_weights[level])
            else:
                force = total_force([own_weights[level]])
            by_level[level][name] = at_level(own, level).record("force", force, symbol="P_j", label=_LOAD)

    for level in geometry.layout.storeys:
        if not sum(force.number for force in by_level[level].values()):
            message = f"level {level} carries no load. Add it to an action's floor_loads, or set self_weight = true."
            raise job.refusal(("actions",), message)
    totals = {
        level: at_level(ledger, level).record(
            "force",
            total_force(list(by_level[level].values())),
            symbol="P_k",
            label=Text("Characteristic vertical load"),
        )
        for level in sorted(by_level)
    }
    label = Text("Total characteristic vertical load")
    whole = ledger.record("total", total_force(list(totals.values())), symbol="N_k", label=label)
    return Gravity(dict(sorted(by_level.items())), totals, whole)


def _pressures(job: Job, ledger: Ledger, name: str) -> dict[int, list[Value]]:
    by_level = defaultdict(list)
    for index, load in enumerate(job.inputs.actions[name].floor_loads):
        given = job.given(("actions", name, "floor_loads", index, "value"), "p", load.value, KN_M2, Text("Floor load"))
        pressure = ledger.record(f"floor_loads.{index + 1}.value", given)
        for level in load.levels:
            by_level[level].append(pressure)
    return dict(by_level)


def _self_weight(ledger: Ledger, geometry: Geometry, sections: dict[str, Section]) -> dict[int, Value]:
    """A level takes its beams and the columns under it, at their centre-line lengths."""
    layout = geometry.layout
    lengths: dict[int, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for column in layout.columns:
        bottom, top = layout.span(column.storey)
        lengths[column.storey][column.section] += top - bottom
    for beam in layout.beams:
        lengths[beam.level][beam.section] += beam.length
    weights = {}
    for level, by_section in sorted(lengths.items()):
        own = at_level(ledger, level)
        used = [sections[name] for name in by_section]
        measures = [
            measured(own, f"lengths.{name}", "L", length, M, Text("Length of bars of section {name}", name=name))
            for name, length in by_section.items()
        ]
        weight = weight_of_bars([s.material.unit_weight for s in used], [s.area for s in used], measures)
        weights[level] = own.record("self_weight", weight)
    return weights

"""Sway under the frequent value of the wind."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from prumo.engine.combinations import Combination
from prumo.engine.geometry import Geometry
from prumo.engine.job import Direction, Job, in_direction, in_storey
from prumo.engine.response import Model, Push
from prumo.engine.wind.static import WindLoad
from prumo.project.schema.actions import WIND
from prumo.standards.nbr6118 import displacements
from prumo.standards.nbr6118.displacements import DRIFT
from prumo.standards.nbr8681.combinations import psi
from prumo.trace.checks import Comparison, Verdict
from prumo.trace.formula import formula
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.units import Millimetres, Ratio
from prumo.trace.values import Value

_TOP, _STOREY = Text("Sway at the top"), Text("Storey drift")


@formula("Δu", _STOREY)
def storey_drift(u_above: Millimetres, u_below: Millimetres) -> Millimetres:
    return abs(u_above - u_below)


@formula("u", _TOP)
def magnitude(u: Millimetres) -> Millimetres:
    return abs(u)


@formula("η", Text("Drift over its limit"))
def utilisation(drift: Millimetres, limit: Millimetres) -> Ratio:
    return drift / limit


def drift(
    job: Job, geometry: Geometry, wind: Mapping[Direction, WindLoad], combinations: Sequence[Combination], model: Model
) -> str | None:
    """Returns the name of the combination used."""
    ledger = job.ledger.under("drift")
    frequent = [c for c in combinations if c.kind == "frequent" and WIND in c.factors]
    if not frequent:
        verdict = Verdict.NOT_CALCULATED if wind else Verdict.NOT_APPLICABLE
        reason = Text("No frequent combination has wind.") if wind else Text("The project has no wind.")
        ledger.declare("top", _TOP, verdict, reason, DRIFT)
        return None
    combination = max(frequent, key=lambda each: each.factors[WIND].number)
    factor = combination.factors[WIND]
    if factor.number < psi(WIND, 1, None).number:
        message = Text("Drift was checked with a wind factor of {factor}, under the standard's $ψ_1$.", factor=factor)
        ledger.warn(message, DRIFT)

    top_limit = ledger.record("top_limit", displacements.top_limit(geometry.height))
    limits = {
        k: in_storey(ledger, k).record("limit", displacements.storey_limit(h)) for k, h in geometry.heights.items()
    }
    for direction, load in wind.items():
        own = in_direction(ledger, direction)
        sways = model.respond(own, direction, "service", {WIND: Push(factor, load.forces)}).sways
        top = own.record("top", magnitude(sways[max(sways)]), symbol="u_H")
        own.check("top", _TOP, Comparison(top, "≤", top_limit), DRIFT)
        _check_storeys(own, sways, limits)
    return combination.name


def _check_storeys(ledger: Ledger, sways: Mapping[int, Value], limits: Mapping[int, Value]) -> None:
    comparisons, ratios = {}, {}
    for storey, limit in limits.items():
        own, below = in_storey(ledger, storey), sways.get(storey - 1)
        value = storey_drift(sways[storey], replace(below, symbol="u_i−1")) if below else magnitude(sways[storey])
        comparisons[storey] = Comparison(own.record("drift", value, symbol="Δu", label=_STOREY), "≤", limit)
        ratios[storey] = own.record("ratio", utilisation(comparisons[storey].value, limit), fixed=True).number
    worst = max(ratios, key=ratios.__getitem__)
    ledger.check("storey", _STOREY, comparisons[worst], DRIFT, Text("Storey {storey} governs.", storey=worst))
    if not comparisons[worst].holds:
        message = Text(
            "Storey drifts include the part due to the columns' axial strain. The standard may allow it to be "
            "left out, which no source consulted confirms: check it."
        )
        ledger.warn(message, DRIFT)

"""Global stability of a concrete building: α and γz."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from prumo.engine.arithmetic import factored_force, largest, moment, total_moment
from prumo.engine.combinations import Combination
from prumo.engine.geometry import Geometry
from prumo.engine.gravity import Gravity
from prumo.engine.job import DIRECTIONS, Direction, Job, at_level, in_combination, in_direction
from prumo.engine.out_of_plumb import OutOfPlumb
from prumo.engine.response import Model, Push, Response, Shape
from prumo.engine.wind.static import WindLoad
from prumo.project.schema.actions import WIND
from prumo.standards.nbr6118 import stability as rules
from prumo.trace.checks import Comparison, Verdict
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.values import Value

_CHECK = Text("Global stability by $γ_z$")


@dataclass(frozen=True)
class Loads:
    gravity: Gravity
    wind: Mapping[Direction, WindLoad]
    out_of_plumb: Mapping[Direction, OutOfPlumb]
    combinations: Sequence[Combination]

    def pushes(self, combination: Combination, direction: Direction) -> dict[str, Push]:
        factors, plumb = combination.horizontal(direction), self.out_of_plumb[direction]
        tilt = plumb.with_wind if WIND in factors else plumb.alone
        return {
            action: Push(factor, self.wind[direction].forces if action == WIND else tilt)
            for action, factor in factors.items()
        }


@dataclass(frozen=True)
class Stability:
    """In one direction: the combinations analysed, the one that governs, and its deformed shape."""

    combinations: tuple[str, ...]
    governing: str
    shape: Shape


def stability(job: Job, geometry: Geometry, loads: Loads, model: Model) -> dict[Direction, Stability]:
    ledger = job.ledger.under("stability")
    is_low = geometry.storey_count.number < rules.LEAST_STOREYS
    limit = rules.alpha_limit_of_low_building(geometry.storey_count) if is_low else rules.alpha_limit("frames")
    limit = ledger.record("alpha_limit", limit)
    for direction in DIRECTIONS:
        alpha = rules.alpha(geometry.height, loads.gravity.total, model.rigidity(direction))
        own = in_direction(ledger, direction)
        _classify_by_alpha(own, Comparison(own.record("alpha", alpha), "<", limit), is_low)
    if is_low:
        return {}

    limits = (
        ledger.record("non_sway_limit", rules.non_sway_limit(), fixed=True),
        ledger.record("amplification_limit", rules.amplification_limit(), fixed=True),
    )
    ultimate = [combination for combination in loads.combinations if combination.kind == "ultimate"]
    vertical = {c.name: _design_loads(job, c, loads.gravity) for c in ultimate if any(map(c.horizontal, DIRECTIONS))}
    result = {}
    for direction in DIRECTIONS:
        own = in_direction(ledger, direction)
        pushed = [combination for combination in ultimate if combination.horizontal(direction)]
        if not pushed:
            reason = Text("No ultimate combination has a horizontal action in this direction.")
            own.declare("gamma_z", _CHECK, Verdict.NOT_CALCULATED, reason, rules.GAMMA_Z)
            continue
        shapes, gammas = {}, {}
        for combination in pushed:
            name, scope = combination.name, in_combination(own, combination.name)
            response = model.respond(scope, direction, "ultimate", loads.pushes(combination, direction))
            shapes[name], gammas[name] = response.shape, _gamma_z(scope, geometry, response, vertical[name])
        counted = [c.name for c in pushed if WIND in c.horizontal(direction)] or list(gammas)
        unbounded = [name for name, gamma in gammas.items() if gamma is None]
        finite = {name: gamma for name in counted if (gamma := gammas[name])}
        governing = unbounded[0] if unbounded else max(finite, key=lambda name: finite[name].number)
        result[direction] = Stability(tuple(gammas), governing, shapes[governing])
        _judge(job, own, [] if unbounded else list(finite.values()), limits)
    return result


def _classify_by_alpha(ledger: Ledger, comparison: Comparison, is_low: bool) -> None:
    if comparison.holds:
        ledger.find(
            "alpha_class", "non-sway", Text("$α$ < $α_1$: by this criterion the structure is non-sway."), rules.ALPHA
        )
    else:
        ledger.find(
            "alpha_class", "sway", Text("$α$ ≥ $α_1$: by this criterion the structure is a sway one."), rules.ALPHA
        )
    if is_low:
        remark = Text("A sway structure this low needs a second-order analysis, which this model does not make.")
        ledger.check(
            "alpha", Text("Global stability by $α$"), comparison, rules.ALPHA, None if comparison.holds else remark
        )
        reason = Text("$γ_z$ is only valid from four storeys up.")
        ledger.declare("gamma_z", _CHECK, Verdict.NOT_APPLICABLE, reason, rules.GAMMA_Z)


def _design_loads(job: Job, combination: Combination, gravity: Gravity) -> dict[int, Value]:
    ledger = in_combination(job.ledger.under("design_loads"), combination.name)
    loads = {}
    for level, by_action in gravity.by_level.items():
        if acting := [action for action in by_action if action in combination.factors]:
            force = factored_force([combination.factors[a] for a in acting], [by_action[a] for a in acting])
            loads[level] = at_level(ledger, level).record(
                "force", force, symbol="P_d", label=Text("Design vertical load")
            )
    if not loads:
        message = (
            "it has a horizontal action but no vertical one, so it says nothing of stability. Add the permanent action."
        )
        raise job.refusal(("combinations", combination.name), message)
    return loads


def _gamma_z(ledger: Ledger, geometry: Geometry, response: Response, vertical: Mapping[int, Value]) -> Value | None:
    """None where the added moment reaches the overturning one, and the series behind γz has no sum."""
    overturning, added = [], []
    for level, sway in response.sways.items():
        own = at_level(ledger, level)
        if level:
            first_order = moment(response.forces[level], geometry.elevations[level])
            overturning.append(
                own.record("moment", first_order, symbol="M_1,d", label=Text("Moment of the horizontal force"))
            )
        if level in vertical:
            label = Text("Moment of the vertical load on the sway")
            added.append(own.record("added_moment", moment(vertical[level], sway), symbol="ΔM_d", label=label))
    m1 = ledger.record(
        "overturning_moment", total_moment(overturning), symbol="M_1,tot,d", label=Text("Overturning moment")
    )
    dm = ledger.record("added_moment", total_moment(added), symbol="ΔM_tot,d", label=Text("Added moment"))
    if dm.number >= m1.number > 0:
        ledger.find("class", "unbounded", Text("$ΔM_tot,d$ ≥ $M_1,tot,d$: $γ_z$ has no value."), rules.GAMMA_Z)
        return None
    return ledger.record("gamma_z", rules.gamma_z(dm, m1))


def _judge(job: Job, ledger: Ledger, gammas: list[Value], limits: tuple[Value, Value]) -> None:
    if not gammas:
        reason = Text("The added moment reaches the overturning moment, so $γ_z$ has no value. Stiffen the structure.")
        ledger.declare("gamma_z", _CHECK, Verdict.FAIL, reason, rules.GAMMA_Z)
        return
    gamma = ledger.record("gamma_z", largest(gammas), symbol="γ_z", label=Text("Largest $γ_z$"))
    non_sway, in_range = (Comparison(gamma, "≤", limit) for limit in limits)
    may_amplify = job.inputs.analysis.second_order == "gamma-z"
    if non_sway.holds:
        code, text = (
            "non-sway",
            Text("$γ_z$ ≤ 1.1: a non-sway structure. Global second-order effects may be left out."),
        )
    elif not in_range.holds:
        code, text = (
            "beyond",
            Text(
                "$γ_z$ > 1.3: the amplification by 0.95·$γ_z$ does not apply. That does not prove the structure "
                "unstable: it needs a second-order analysis, or more stiffness."
            ),
        )
    elif may_amplify:
        multiplier = ledger.record("amplifier", rules.amplifier(gamma))
        code, text = (
            "sway",
            Text(
                "1.1 < $γ_z$ ≤ 1.3: a sway structure. Its members must be designed for the horizontal actions "
                "multiplied by {multiplier}.",
                multiplier=multiplier,
            ),
        )
    else:
        code, text = (
            "sway",
            Text("1.1 < $γ_z$ ≤ 1.3: a sway structure, but the project leaves second-order effects out."),
        )
    rule = rules.AMPLIFICATION if may_amplify else rules.GAMMA_Z
    ledger.find("class", code, text, rule)
    ledger.check("gamma_z", _CHECK, in_range if may_amplify else non_sway, rule, text)

"""Global out-of-plumb, and when it joins or replaces the wind."""

from typing import Literal

from prumo.standards.nbr6118 import NBR6118
from prumo.trace.formula import formula
from prumo.trace.functions import maximum, minimum, ratio_of, sqrt
from prumo.trace.text import Text
from prumo.trace.units import RAD, Force, Metres, Moment, Radians, Ratio
from prumo.trace.values import Value, stated

OUT_OF_PLUMB = NBR6118.rule("11.3.3.4.1")

Regime = Literal["wind", "both", "out-of-plumb"]


@formula("θ_1", Text("Out-of-plumb of one column"), OUT_OF_PLUMB)
def column_tilt(H: Metres) -> Radians:
    return minimum(1 / (100 * sqrt(H)), ratio_of(1, 200, like=H))


def lone_tilt() -> Value:
    return stated("θ_1", 1 / 200, RAD, column_tilt.label, Text("a lone cantilever"), OUT_OF_PLUMB)


@formula("θ_a", Text("Out-of-plumb of the building"), OUT_OF_PLUMB)
def building_tilt(theta_1: Radians, n: Ratio) -> Radians:
    return theta_1 * sqrt((1 + 1 / n) / 2)


@formula("θ_a,min", Text("Out-of-plumb of the building, with $θ_1,min$"), OUT_OF_PLUMB)
def building_tilt_alone(theta_1: Radians, n: Ratio) -> Radians:
    return maximum(theta_1, ratio_of(1, 300, like=n)) * sqrt((1 + 1 / n) / 2)


@formula("F_p", Text("Force equivalent to the out-of-plumb"), OUT_OF_PLUMB)
def equivalent_force(theta_a: Radians, P_k: Force) -> Force:
    return theta_a * P_k


@formula("ρ", Text("Base moment of the out-of-plumb over that of the wind"), OUT_OF_PLUMB)
def moment_ratio(M_p: Moment, M_w: Moment) -> Ratio:
    return M_p / M_w


def regime(ratio: float) -> Regime:
    """The 30 % rule: an action under 30 % of the other is dropped."""
    if ratio < 0.3:
        return "wind"
    return "out-of-plumb" if 0.3 * ratio > 1 else "both"

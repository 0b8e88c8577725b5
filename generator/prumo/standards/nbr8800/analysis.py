"""Second-order effects: the sway class, imperfections, B1 and B2, and the fictitious loads of 1986."""

from typing import Literal

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.clauses import Rule, annex
from prumo.trace.formula import formula
from prumo.trace.functions import maximum, pi
from prumo.trace.text import Text
from prumo.trace.units import ONE, Force, Metres, Moment, Ratio, Rigidity
from prumo.trace.values import Value, stated

ANALYSIS = NBR8800.rule({"2008": "4.9", "2024": "4.10"})
NOTIONAL = NBR8800.rule({"2008": "4.9.7.1.1", "2024": "4.10.7.1.1"})
REDUCED_STIFFNESS = NBR8800.rule({"2008": "4.9.7.1.2", "2024": "4.10.7.1.2"})
AMPLIFICATION = NBR8800.rule({"2008": annex("D"), "2024": annex("C")})
FICTITIOUS_LOADS = Rule(NBR8800.name, {"1986": annex("L")}, edition="NBR 8800:1986")

SwayClass = Literal["small", "medium", "large"]

_LIMITS: dict[SwayClass, float] = {"small": 1.1, "medium": 1.4}
NOTIONAL_PART = 0.003
# What is left of the stiffness, for imperfections of the material.
REDUCED_PART = 0.8
# With small sway, second order may be left out only while the axial force is within this part of Ag·fy.
SQUASH_PART = 0.5


def sway_class(largest_b2: float | None) -> SwayClass:
    """None is a B2 past its pole."""
    return next((name for name, limit in _LIMITS.items() if largest_b2 and largest_b2 <= limit), "large")


def sway_limit(name: SwayClass) -> Value:
    label = Text("Largest $B_2$ of small sway") if name == "small" else Text("Largest $B_2$ of medium sway")
    return stated("B_2,lim", _LIMITS[name], ONE, label, Text("classification by sway"), ANALYSIS)


def stiffness_factor() -> Value:
    label = Text("Stiffness factor of steel")
    return stated("k_a", REDUCED_PART, ONE, label, Text("imperfections of the material"), REDUCED_STIFFNESS)


@formula("F_n", Text("Notional force"), NOTIONAL)
def notional_force(P_d: Force) -> Force:
    return NOTIONAL_PART * P_d


def adjustment(is_braced: bool) -> Value:
    source = Text("braced structure") if is_braced else Text("braced by frames alone")
    return stated("R_s", 1 if is_braced else 0.85, ONE, Text("Adjustment coefficient"), source, AMPLIFICATION)


@formula("B_2", Text("Coefficient $B_2$"), AMPLIFICATION)
def b2(R_s: Ratio, drift: Metres, h: Metres, N_Sd: Force, H_Sd: Force) -> Ratio:
    return 1 / (1 - (1 / R_s) * (drift / h) * (N_Sd / H_Sd))


def has_b2(R_s: float, drift: float, h: float, N_Sd: float, H_Sd: float) -> bool:
    """Past its pole the formula goes negative, and means nothing."""
    return drift * N_Sd < R_s * h * H_Sd


@formula("C_m", Text("Moment gradient factor"), AMPLIFICATION)
def moment_gradient(M_1: Moment, M_2: Moment) -> Ratio:
    """M1 is the smaller end moment; their ratio is positive in reverse curvature."""
    return 0.6 - 0.4 * (M_1 / M_2)


@formula("N_e", Text("Elastic buckling load"), AMPLIFICATION)
def euler_load(EI: Rigidity, L: Metres) -> Force:
    return pi(like=L) ** 2 * EI / L**2


@formula("B_1", Text("Coefficient $B_1$"), AMPLIFICATION)
def b1(C_m: Ratio, N_Sd1: Force, N_e: Force) -> Ratio:
    """The force is positive in compression."""
    return maximum(C_m / (1 - N_Sd1 / N_e), 1)


@formula("M_Sd", Text("Amplified moment"), AMPLIFICATION)
def amplified_moment(B_1: Ratio, M_nt: Moment, B_2: Ratio, M_lt: Moment) -> Moment:
    return B_1 * M_nt + B_2 * M_lt


@formula("V′", Text("Fictitious shear"), FICTITIOUS_LOADS)
def fictitious_shear(N_Sd: Force, drift: Metres, h: Metres) -> Force:
    return N_Sd * drift / h


@formula("H′", Text("Fictitious force"), FICTITIOUS_LOADS)
def fictitious_force(V_below: Force, V_above: Force) -> Force:
    return V_below - V_above


@formula("H′", Text("Fictitious force"), FICTITIOUS_LOADS)
def top_fictitious_force(V_below: Force) -> Force:
    return V_below

"""Shear in I and U sections."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.formula import formula
from prumo.trace.functions import choose, sqrt
from prumo.trace.text import Text
from prumo.trace.units import ONE, Centimetres, Force, Ratio, Stress
from prumo.trace.values import Value, stated

SHEAR = NBR8800.rule("5.4.3")
_KV, _PLASTIC = Text("Shear buckling coefficient"), Text("Plastic shear force")


def unstiffened(year: str) -> Value:
    return stated("k_v", 5 if year == "2008" else 5.34, ONE, _KV, Text("web without effective stiffeners"), SHEAR)


def of_flanges() -> Value:
    return stated("k_v", 1.2, ONE, _KV, Text("shear along the flanges"), SHEAR)


def stiffeners_count(year: str, aspect: float, web: float) -> bool:
    """`aspect` is a/h, and `web` is h/tw."""
    return aspect <= 3 and (year != "2008" or aspect <= (260 / web) ** 2)


@formula("k_v", _KV, SHEAR)
def stiffened(a: Centimetres, h: Centimetres) -> Ratio:
    return 5 + 5 / (a / h) ** 2


@formula("V_pl", _PLASTIC, SHEAR)
def plastic_web(d: Centimetres, t_w: Centimetres, f_y: Stress) -> Force:
    return 0.6 * d * t_w * f_y


@formula("V_pl", _PLASTIC, SHEAR)
def plastic_flanges(b_f: Centimetres, t_f: Centimetres, f_y: Stress) -> Force:
    return 0.6 * (2 * b_f * t_f) * f_y


@formula("λ_p", Text("Slenderness for full plasticity"), SHEAR)
def compact(k_v: Ratio, s: Ratio) -> Ratio:
    return 1.1 * s * sqrt(k_v)


@formula("λ_r", Text("Slenderness at first yield"), SHEAR)
def elastic(k_v: Ratio, s: Ratio) -> Ratio:
    return 1.37 * s * sqrt(k_v)


@formula("V_Rd", Text("Shear resistance"), SHEAR)
def resistance(V_pl: Force, ratio: Ratio, compact: Ratio, elastic: Ratio, gamma: Ratio) -> Force:
    return choose(
        (ratio <= compact, V_pl / gamma),
        (ratio <= elastic, (compact / ratio) * (V_pl / gamma)),
        otherwise=1.24 * (compact / ratio) ** 2 * (V_pl / gamma),
    )

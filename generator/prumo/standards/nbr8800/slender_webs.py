"""Bending of welded I sections whose web is slender."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.clauses import annex
from prumo.trace.formula import formula
from prumo.trace.functions import choose, minimum, pi, sqrt
from prumo.trace.text import Text
from prumo.trace.units import Centimetres, Megapascals, Modulus, Ratio, SectionMoment, Stress

SLENDER_WEB = NBR8800.rule({"2008": annex("H"), "2024": annex("E")}).unconfirmed(
    Text("the bending of girders with slender webs")
)
_STRESS, _ELASTIC = Text("Buckling stress of the compressed flange"), Text("Slenderness at first yield")


def is_in_range(web: float, area_ratio: float, s: float) -> bool:
    """`web` is h/tw, and `s` is √(E/fy)."""
    return area_ratio <= 10 and web <= min(260, 0.42 * s**2)


@formula("a_r", Text("Area of the web over that of a flange"), SLENDER_WEB)
def area_ratio(h: Centimetres, t_w: Centimetres, b_f: Centimetres, t_f: Centimetres) -> Ratio:
    return h * t_w / (b_f * t_f)


@formula("k_pg", Text("Reduction for the slender web"), SLENDER_WEB)
def reduction(a_r: Ratio, web: Ratio, s: Ratio) -> Ratio:
    return 1 - (a_r / (1200 + 300 * a_r)) * (web - 5.7 * s)


@formula("r_yT", Text("Radius of gyration of the compressed flange with a sixth of the web"), SLENDER_WEB)
def flange_radius(h: Centimetres, t_w: Centimetres, b_f: Centimetres, t_f: Centimetres) -> Centimetres:
    return sqrt((t_f * b_f**3 + h * t_w**3 / 6) / (12 * (b_f * t_f + h * t_w / 6)))


@formula("λ_p", Text("Slenderness for full plasticity"), SLENDER_WEB)
def compact_length(s: Ratio) -> Ratio:
    return 1.1 * s


@formula("λ_r", _ELASTIC, SLENDER_WEB)
def elastic_length_2008(s: Ratio) -> Ratio:
    return pi(like=s) * sqrt(s**2 / 0.7)


@formula("λ_r", _ELASTIC, SLENDER_WEB)
def elastic_length_2024(s: Ratio, C_b: Ratio) -> Ratio:
    return pi(like=s) * s * sqrt(C_b / 0.7)


@formula("σ", _STRESS, SLENDER_WEB)
def lateral_stress_2008(
    f_y: Megapascals, E: Megapascals, ratio: Ratio, compact: Ratio, elastic: Ratio, C_b: Ratio
) -> Megapascals:
    line = C_b * f_y * (1 - 0.3 * (ratio - compact) / (elastic - compact))
    return minimum(choose((ratio <= elastic, line), otherwise=C_b * pi(like=E) ** 2 * E / ratio**2), f_y)


@formula("σ", _STRESS, SLENDER_WEB)
def lateral_stress_2024(
    f_y: Megapascals, E: Megapascals, ratio: Ratio, compact: Ratio, elastic: Ratio, C_b: Ratio
) -> Megapascals:
    line = f_y * (1 - 0.3 * (ratio - compact) / (elastic - compact))
    return minimum(choose((ratio <= elastic, line), otherwise=C_b * pi(like=E) ** 2 * E / ratio**2), f_y)


@formula("σ", _STRESS, SLENDER_WEB)
def flange_stress(
    f_y: Megapascals, E: Megapascals, ratio: Ratio, compact: Ratio, elastic: Ratio, k_c: Ratio
) -> Megapascals:
    line = f_y * (1 - 0.3 * (ratio - compact) / (elastic - compact))
    return choose((ratio <= compact, f_y), (ratio <= elastic, line), otherwise=0.9 * E * k_c / ratio**2)


@formula("M_Rk", Text("Nominal moment"), SLENDER_WEB)
def moment(k_pg: Ratio, W: Modulus, sigma: Stress) -> SectionMoment:
    return k_pg * W * sigma

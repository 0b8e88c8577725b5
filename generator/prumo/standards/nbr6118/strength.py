"""Design strengths, and the stress-strain laws of concrete and of its bars."""

from prumo.standards.nbr6118 import NBR6118
from prumo.trace.clauses import table
from prumo.trace.formula import formula
from prumo.trace.functions import choose, ln, minimum, ratio_of
from prumo.trace.text import Text
from prumo.trace.units import MPA, ONE, Megapascals, PerMille, Ratio
from prumo.trace.values import Value, stated

FACTORS = NBR6118.rule(table("12.1"))
LAW = NBR6118.rule("8.2.10.1")
TENSION = NBR6118.rule("8.2.5")
DOMAINS = NBR6118.rule("17.2.2")
MOMENT_CURVATURE = NBR6118.rule("15.3.1")
_PEAK, _TENSILE = Text("Peak stress of the concrete"), Text("Mean tensile strength")


def constants() -> dict[str, Value]:
    normal = Text("normal combinations")
    return {
        "gamma_c": stated("γ_c", 1.4, ONE, Text("Resistance factor of concrete"), normal, FACTORS),
        "gamma_s": stated("γ_s", 1.15, ONE, Text("Resistance factor of the bars"), normal, FACTORS),
        "es": stated("E_s", 210_000, MPA, Text("Modulus of the bars"), Text("elastic-plastic, up to 10 ‰")),
        "gamma_f3": stated(
            "γ_f3", 1.1, ONE, Text("Part of the load factor left out of the stiffness"), normal, MOMENT_CURVATURE
        ),
    }


@formula("f_cd", Text("Design strength of the concrete"))
def design_strength(f_k: Megapascals, gamma: Ratio) -> Megapascals:
    return f_k / gamma


@formula("f_ywd", Text("Design strength of the links"))
def link_strength(f_yd: Megapascals) -> Megapascals:
    return minimum(f_yd, 435)


@formula("η_c", Text("Brittleness factor"), LAW)
def brittleness(f_ck: Megapascals) -> Ratio:
    """Since 2023."""
    return choose((f_ck <= 40, 1), otherwise=(40 / f_ck) ** ratio_of(1, 3, like=f_ck))


@formula("σ_cd", _PEAK, LAW)
def peak_2014(f_cd: Megapascals) -> Megapascals:
    return 0.85 * f_cd


@formula("σ_cd", _PEAK, LAW)
def peak_2023(eta_c: Ratio, f_cd: Megapascals) -> Megapascals:
    return 0.85 * eta_c * f_cd


@formula("σ_c,def", Text("Peak stress for the stiffness"), MOMENT_CURVATURE)
def peak_for_stiffness(f_cd: Megapascals) -> Megapascals:
    return 1.1 * f_cd


@formula("ε_cu", Text("Ultimate strain of the concrete"), LAW)
def ultimate_strain(f_ck: Megapascals) -> PerMille:
    return choose((f_ck <= 50, 3.5), otherwise=2.6 + 35 * ((90 - f_ck) / 100) ** 4)


@formula("ε_c2", Text("Strain at the peak stress"), LAW)
def peak_strain(f_ck: Megapascals, epsilon_cu: PerMille) -> PerMille:
    return choose((f_ck <= 50, 2), otherwise=minimum(2 + 0.085 * (f_ck - 50) ** 0.53, epsilon_cu))


@formula("n", Text("Exponent of the parabola"), LAW)
def exponent(f_ck: Megapascals) -> Ratio:
    return choose((f_ck <= 50, 2), otherwise=1.4 + 23.4 * ((90 - f_ck) / 100) ** 4)


@formula("λ_x", Text("Depth of the stress block over that of the neutral axis"), DOMAINS)
def block_depth(f_ck: Megapascals) -> Ratio:
    return choose((f_ck <= 50, 0.8), otherwise=0.8 - (f_ck - 50) / 400)


@formula("σ_b", Text("Stress of the rectangular block"), DOMAINS)
def block_stress(sigma_cd: Megapascals, f_ck: Megapascals) -> Megapascals:
    return choose((f_ck <= 50, sigma_cd), otherwise=sigma_cd * (1 - (f_ck - 50) / 200))


@formula("f_ct,m", _TENSILE, TENSION)
def tensile_2014(f_ck: Megapascals) -> Megapascals:
    return choose((f_ck <= 50, 0.3 * f_ck ** ratio_of(2, 3, like=f_ck)), otherwise=2.12 * ln(1 + 0.11 * f_ck))


@formula("f_ct,m", _TENSILE, TENSION)
def tensile_2023(f_ck: Megapascals) -> Megapascals:
    return choose((f_ck <= 50, 0.3 * f_ck ** ratio_of(2, 3, like=f_ck)), otherwise=2.12 * ln(1 + 0.1 * (f_ck + 8)))


@formula("f_ctd", Text("Design tensile strength"), TENSION)
def design_tensile(f_ctm: Megapascals, gamma_c: Ratio) -> Megapascals:
    return 0.7 * f_ctm / gamma_c

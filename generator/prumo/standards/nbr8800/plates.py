"""Local buckling in compression: by Q in 2008, and by effective widths in 2024."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.clauses import annex
from prumo.trace.formula import formula
from prumo.trace.functions import choose, maximum, minimum, sqrt, total
from prumo.trace.text import Text
from prumo.trace.units import ONE, Centimetres, Megapascals, Ratio, SquareCentimetres
from prumo.trace.values import Value, stated

LOCAL = NBR8800.rule({"2008": annex("F"), "2024": "5.3.4"})
_QS, _LIMIT = Text("Local buckling factor of the outstands"), Text("Limit of the width over the thickness")
_WIDTH = Text("Effective width")


@formula("s", Text("Slenderness parameter of the steel"))
def material_slenderness(E: Megapascals, f_y: Megapascals) -> Ratio:
    return sqrt(E / f_y)


@formula("λ", Text("Width over thickness"))
def width_ratio(b: Centimetres, t: Centimetres) -> Ratio:
    return b / t


@formula("λ", Text("Width over thickness"))
def half_width_ratio(b: Centimetres, t: Centimetres) -> Ratio:
    return b / (2 * t)


@formula("k_c", Text("Restraint of the flange by the web"), LOCAL)
def web_restraint(web: Ratio) -> Ratio:
    return minimum(maximum(4 / sqrt(web), 0.35), 0.76)


@formula("λ_w,lim", _LIMIT, LOCAL)
def web_limit(s: Ratio) -> Ratio:
    return 1.49 * s


@formula("λ_f,lim", _LIMIT, LOCAL)
def leg_limit(s: Ratio) -> Ratio:
    return 0.45 * s


@formula("λ_f,lim", _LIMIT, LOCAL)
def rolled_flange_limit(s: Ratio) -> Ratio:
    return 0.56 * s


@formula("λ_f,lim", _LIMIT, LOCAL)
def welded_flange_limit(s: Ratio, k_c: Ratio) -> Ratio:
    return 0.64 * s * sqrt(k_c)


@formula("Q_s", _QS, LOCAL)
def leg_factor(ratio: Ratio, s: Ratio) -> Ratio:
    return choose((ratio <= 0.91 * s, minimum(1.34 - 0.76 * ratio / s, 1)), otherwise=0.53 * s**2 / ratio**2)


@formula("Q_s", _QS, LOCAL)
def rolled_flange_factor(ratio: Ratio, s: Ratio) -> Ratio:
    return choose((ratio <= 1.03 * s, minimum(1.415 - 0.74 * ratio / s, 1)), otherwise=0.69 * s**2 / ratio**2)


@formula("Q_s", _QS, LOCAL)
def welded_flange_factor(ratio: Ratio, s: Ratio, k_c: Ratio) -> Ratio:
    middle = 1.415 - 0.65 * ratio / (s * sqrt(k_c))
    return choose((ratio <= 1.17 * s * sqrt(k_c), middle), otherwise=0.9 * k_c * s**2 / ratio**2)


@formula(
    "h_ef",
    Text("Effective height of the web, with $σ$ = $f_y$"),
    LOCAL.unconfirmed(Text("$σ$ = $f_y$ in the effective web")),
)
def effective_web_2008(t: Centimetres, s: Ratio, ratio: Ratio, h: Centimetres) -> Centimetres:
    return minimum(1.92 * t * s * (1 - 0.34 * s / ratio), h)


@formula("Q_a", Text("Local buckling factor of the web"), LOCAL)
def web_factor(h: Centimetres, h_ef: Centimetres, t: Centimetres, A_g: SquareCentimetres) -> Ratio:
    return 1 - (h - h_ef) * t / A_g


@formula("Q", Text("Local buckling factor"), LOCAL)
def combined_factor(Q_s: Ratio, Q_a: Ratio) -> Ratio:
    return Q_s * Q_a


def whole() -> Value:
    source = Text("no element is over its limit of $b$/$t$")
    return stated("Q", 1, ONE, Text("Local buckling factor"), source, LOCAL)


@formula("h_ef", _WIDTH, LOCAL)
def effective_web_2024(h: Centimetres, ratio: Ratio, limit: Ratio, chi: Ratio) -> Centimetres:
    rho = 1.31 * limit / (ratio * sqrt(chi))
    return choose((ratio <= limit / sqrt(chi), h), otherwise=h * minimum(rho * (1 - 0.18 * rho), 1))


@formula("b_ef", _WIDTH, LOCAL)
def effective_outstand_2024(b: Centimetres, ratio: Ratio, limit: Ratio, chi: Ratio) -> Centimetres:
    """In proportion to `b`, so that it serves a whole flange as well as its half."""
    rho = 1.49 * limit / (ratio * sqrt(chi))
    return choose((ratio <= limit / sqrt(chi), b), otherwise=b * minimum(rho * (1 - 0.22 * rho), 1))


@formula("ΔA", Text("Area lost to local buckling"), LOCAL)
def lost_outstands(n: Ratio, b: Centimetres, b_ef: Centimetres, t: Centimetres) -> SquareCentimetres:
    return n * (b - b_ef) * t


@formula("ΔA", Text("Area lost to local buckling"), LOCAL)
def lost_web(h: Centimetres, h_ef: Centimetres, t: Centimetres) -> SquareCentimetres:
    return (h - h_ef) * t


@formula("A_ef", Text("Effective area"), LOCAL)
def effective_area(A_g: SquareCentimetres, lost: SquareCentimetres) -> SquareCentimetres:
    return A_g - total(lost)

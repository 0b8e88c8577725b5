"""The elastic moduli of concrete."""

from prumo.standards.nbr6118 import NBR6118
from prumo.standards.tables import tables
from prumo.trace.formula import formula
from prumo.trace.functions import choose, minimum, ratio_of, sqrt
from prumo.trace.text import Text
from prumo.trace.units import ONE, Megapascals, Ratio
from prumo.trace.values import Value, stated

MODULUS = NBR6118.rule("8.2.8")

_AGGREGATES = {
    "basalt": Text("basalt aggregate"),
    "diabase": Text("diabase aggregate"),
    "granite": Text("granite aggregate"),
    "gneiss": Text("gneiss aggregate"),
    "limestone": Text("limestone aggregate"),
    "sandstone": Text("sandstone aggregate"),
}


def aggregate_factor(aggregate: str) -> Value:
    factor = tables(__package__)["aggregate_factor"][aggregate]
    return stated("α_E", factor, ONE, Text("Aggregate factor"), _AGGREGATES[aggregate], MODULUS)


@formula("E_ci", Text("Initial tangent modulus"), MODULUS)
def initial_modulus(alpha_E: Ratio, f_ck: Megapascals) -> Megapascals:
    return choose(
        (f_ck <= 50, alpha_E * 5600 * sqrt(f_ck)),
        otherwise=21500 * alpha_E * (f_ck / 10 + 1.25) ** ratio_of(1, 3, like=f_ck),
    )


@formula("α_i", Text("Secant over initial modulus"), MODULUS)
def secant_factor(f_ck: Megapascals) -> Ratio:
    return minimum(0.8 + 0.2 * (f_ck / 80), 1)


@formula("E_cs", Text("Secant modulus"), MODULUS)
def secant_modulus(alpha_i: Ratio, E_ci: Megapascals) -> Megapascals:
    return alpha_i * E_ci


@formula("G_c", Text("Shear modulus"), NBR6118.rule("8.2.9"))
def shear_modulus(E_cs: Megapascals) -> Megapascals:
    return E_cs / 2.4


@formula("E_c", Text("Modulus for the global analysis"), NBR6118.rule("15.5.1"))
def raised_modulus(E_cs: Megapascals) -> Megapascals:
    return 1.1 * E_cs

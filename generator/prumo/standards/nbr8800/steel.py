"""The strengths of steel, its resistance factors, and where its load factors are."""

from prumo.standards.nbr8800 import NBR8800
from prumo.standards.tables import tables
from prumo.trace.clauses import table
from prumo.trace.text import Text
from prumo.trace.units import MPA, ONE
from prumo.trace.values import Value, stated

LOAD_FACTORS = NBR8800.rule(table("1"))
COMBINATION_FACTORS = NBR8800.rule(table("2"))

STRENGTHS = {"fy": ("f_y", Text("Yield strength")), "fu": ("f_u", Text("Tensile strength"))}


def strength(grade: str, name: str) -> Value:
    symbol, label = STRENGTHS[name]
    number = tables(__package__)["grade"][grade][name == "fu"]
    return stated(symbol, number, MPA, label, Text("steel {grade}", grade=grade))


def resistance_factors() -> tuple[Value, Value]:
    """Of normal combinations."""
    source, rule = Text("normal combinations"), NBR8800.rule(table("3"))
    return (
        stated("γ_a1", 1.10, ONE, Text("Resistance factor for yield and buckling"), source, rule),
        stated("γ_a2", 1.35, ONE, Text("Resistance factor for rupture"), source, rule),
    )

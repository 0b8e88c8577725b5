"""Load factors of the normal ultimate combinations."""

from prumo.standards.nbr6118 import NBR6118
from prumo.standards.tables import tables
from prumo.trace.clauses import table
from prumo.trace.text import Text
from prumo.trace.units import ONE
from prumo.trace.values import Value, stated

LOAD_FACTORS = NBR6118.rule(table("11.1"))
COMBINATION_FACTORS = NBR6118.rule(table("11.2"))


def load_factor(kind: str) -> Value:
    symbol, label = {
        "permanent": ("γ_g", Text("Load factor of permanent actions")),
        "favourable": ("γ_g,fav", Text("Load factor of favourable permanent actions")),
        "variable": ("γ_q", Text("Load factor of variable actions")),
    }[kind]
    factor = tables(__package__)["load_factor"][kind]
    return stated(symbol, factor, ONE, label, Text("normal combinations"), LOAD_FACTORS)

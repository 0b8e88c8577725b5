"""Limits on the sway caused by wind, in the frequent combination."""

from prumo.standards.nbr6118 import NBR6118
from prumo.trace.clauses import table
from prumo.trace.formula import formula
from prumo.trace.text import Text
from prumo.trace.units import Millimetres

DRIFT = NBR6118.rule(table("13.3"))


@formula("u_lim", Text("Limit of the sway at the top"), DRIFT)
def top_limit(H: Millimetres) -> Millimetres:
    return H / 1700


@formula("Δu_lim", Text("Limit of the storey drift"), DRIFT)
def storey_limit(h: Millimetres) -> Millimetres:
    return h / 850

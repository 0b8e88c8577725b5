"""Limits on sway in service."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.clauses import table
from prumo.trace.formula import formula
from prumo.trace.text import Text
from prumo.trace.units import Millimetres

DRIFT = NBR8800.rule({"2008": table("C.1"), "2024": table("B.1")})


@formula("u_lim", Text("Limit of the sway at the top"), DRIFT)
def top_limit(H: Millimetres) -> Millimetres:
    return H / 400


@formula("Δu_lim", Text("Limit of the storey drift"), DRIFT)
def storey_limit(h: Millimetres) -> Millimetres:
    return h / 500


@formula("u_lim", Text("Limit of the sway at the top"), DRIFT)
def single_storey_limit(H: Millimetres) -> Millimetres:
    return H / 300

"""Sums and products that several topics print, and that belong to no standard."""

from prumo.trace.formula import formula
from prumo.trace.functions import greatest, total
from prumo.trace.text import Text
from prumo.trace.units import Force, Metres, Moment, Ratio


@formula("F", Text("Sum of the forces"))
def total_force(F: Force) -> Force:
    return total(F)


@formula("M", Text("Sum of the moments"))
def total_moment(M: Moment) -> Moment:
    return total(M)


@formula("M", Text("Moment"))
def moment(F: Force, arm: Metres) -> Moment:
    return F * arm


@formula("F_d", Text("Design force"))
def factored_force(gamma: Ratio, F: Force) -> Force:
    return total(gamma * F)


@formula("", Text("Largest value"))
def largest(ratio: Ratio) -> Ratio:
    return greatest(ratio)


@formula("", Text("Value adopted"))
def adopted(ratio: Ratio) -> Ratio:
    return ratio

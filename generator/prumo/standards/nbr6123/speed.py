"""The characteristic speed and the dynamic pressure: S1, S3, Vk and q."""

from prumo.standards.nbr6123 import NBR6123
from prumo.standards.tables import tables
from prumo.trace.clauses import annex, table
from prumo.trace.formula import formula
from prumo.trace.functions import between, choose, degrees, ln, maximum, tan
from prumo.trace.text import Text
from prumo.trace.units import ONE, Degrees, Metres, Pascals, Ratio, Speed
from prumo.trace.values import Value, stated

BASIC_SPEED = NBR6123.rule("5.1")
PRESSURE = NBR6123.rule("4.2")
TOPOGRAPHY = NBR6123.rule("5.2")
STATISTICAL = NBR6123.rule({"1988": table("3"), "2023": table("4")})

_S1 = Text("Topographic factor")
_S3 = Text("Statistical factor")


def s1_on_level_ground(is_valley: bool) -> Value:
    if is_valley:
        return stated("S_1", 0.9, ONE, _S1, Text("deep, sheltered valley"), TOPOGRAPHY)
    return stated("S_1", 1.0, ONE, _S1, Text("flat ground"), TOPOGRAPHY)


@formula("S_1,B", Text("Topographic factor at the crest"), TOPOGRAPHY)
def s1_at_crest(theta: Degrees, z: Metres, d: Metres) -> Ratio:
    at_3, at_6, at_17, at_45 = (degrees(angle, like=theta) for angle in (3, 6, 17, 45))
    slope = choose(
        (theta <= at_3, 0),
        (theta < at_6, tan(at_3) * ((theta - at_3) / (at_6 - at_3))),
        (theta <= at_17, tan(theta - at_3)),
        (theta < at_45, between(theta, at_17, at_45, tan(degrees(14, like=theta)), 0.31)),
        otherwise=0.31,
    )
    return maximum(1, 1 + (2.5 - z / d) * slope)


@formula("S_1", _S1, TOPOGRAPHY)
def s1_on_incline(S_1B: Ratio, x: Metres, theta: Degrees, d: Metres) -> Ratio:
    """At `x` from the crest towards the foot, where it is 1."""
    return 1 + (S_1B - 1) * maximum(0, 1 - x * tan(theta) / d)


@formula("S_1", _S1, TOPOGRAPHY)
def s1_on_plateau(S_1B: Ratio, x: Metres, d: Metres) -> Ratio:
    """At `x` behind the crest of a slope."""
    return 1 + (S_1B - 1) * maximum(0, 1 - x / (4 * d))


def s3_of_group(year: str, group: int) -> Value:
    meanings = {
        "1988": (
            Text("group 1: buildings needed after a storm"),
            Text("group 2: homes, hotels, and busy commerce and industry"),
            Text("group 3: buildings with few occupants"),
            Text("group 4: cladding"),
            Text("group 5: temporary structures, or during construction"),
        ),
        "2023": (
            Text("group 1: buildings needed after a storm, and stores of dangerous substances"),
            Text("group 2: buildings that hold crowds"),
            Text("group 3: homes, hotels, commerce and industry"),
            Text("group 4: unoccupied buildings"),
            Text("group 5: temporary structures, or during construction"),
        ),
    }
    factor = tables(__package__)["s3"][year][group - 1]
    return stated("S_3", factor, ONE, _S3, meanings[year][group - 1], STATISTICAL)


@formula("S_3", _S3, NBR6123.rule(annex("B")))
def s3_for_exposure(P_m: Ratio, m: Ratio, S_3min: Ratio) -> Ratio:
    """For a chance `P_m` that the speed is exceeded in `m` years."""
    return maximum(0.54 * (-ln(1 - P_m) / m) ** -0.157, S_3min)


@formula("V_k", Text("Characteristic wind speed"), PRESSURE)
def characteristic_speed(V_0: Speed, S_1: Ratio, S_2: Ratio, S_3: Ratio) -> Speed:
    return V_0 * S_1 * S_2 * S_3


@formula("q", Text("Dynamic pressure"), PRESSURE)
def dynamic_pressure(V_k: Speed) -> Pascals:
    return 0.613 * V_k**2

"""The ground, and the design spectrum."""

from prumo.standards.nbr15421 import NBR15421
from prumo.standards.tables import tables
from prumo.trace.formula import formula
from prumo.trace.functions import choose, maximum, total
from prumo.trace.text import Text
from prumo.trace.units import ONE, Gravities, Metres, Ratio, Seconds, Speed
from prumo.trace.values import Value, stated

ZONES, CATEGORIES = NBR15421.rule("6.1"), NBR15421.rule("7.3")
GROUND, SPECTRUM = NBR15421.rule("6.2"), NBR15421.rule("6.3")
CATEGORY_OF_ZONE = "AABCC"
DAMPING = 0.05
# In m: the depth over which the ground is averaged, and the most soft clay, or soil on rock, that a class ignores.
DEPTH, THIN_LAYER = 30.0, 3.0
ROCK_SPEED = 760
# In m. More soft clay than this is class F.
DEEPEST_CLAY = 35
_ACCELERATION, _AT_ONE_SECOND = Text("Spectral acceleration"), Text("Spectral acceleration at 1 s")

_MEAN = GROUND.unconfirmed(Text("the harmonic mean of the layers"))


@formula("V_s,m", Text("Mean speed of shear waves"), _MEAN)
def mean_speed(d: Metres, V_s: Speed) -> Speed:
    return total(d) / total(d / V_s)


@formula("N_m", Text("Mean SPT count"), _MEAN)
def mean_blows(d: Metres, N: Ratio) -> Ratio:
    return total(d) / total(d / N)


def class_by_speed(speed: float) -> str:
    limits = {"A": 1500, "B": ROCK_SPEED, "C": 370, "D": 180}
    return next((name for name, least in limits.items() if round(speed, 6) >= least), "E")


def class_by_blows(blows: float) -> str:
    return "C" if round(blows, 6) >= 50 else "D" if round(blows, 6) > 15 else "E"


def tabulated_factors(soil: str) -> dict[str, Value]:
    names = (("ca", "C_a"), ("cv", "C_v"))
    columns = (
        ("10", Text("class {soil}, up to 0.10 g", soil=soil)),
        ("15", Text("class {soil}, at 0.15 g", soil=soil)),
    )
    numbers, label = iter(tables(__package__)["amplification"][soil]), Text("Tabulated amplification of the ground")
    return {
        f"{name}_{end}": stated(f"{symbol},{end}", next(numbers), ONE, label, source, SPECTRUM)
        for name, symbol in names
        for end, source in columns
    }


@formula("C_a", Text("Amplification of the ground at short periods"), SPECTRUM)
def amplification(a_g: Gravities, C_10: Ratio, C_15: Ratio) -> Ratio:
    return C_10 + (C_15 - C_10) * maximum(a_g - 0.1, 0) / 0.05


@formula("a_gs0", Text("Spectral acceleration at 0 s"), SPECTRUM)
def at_zero(C_a: Ratio, a_g: Gravities) -> Gravities:
    return C_a * a_g


@formula("a_gs1", _AT_ONE_SECOND, SPECTRUM)
def at_one_2006(C_v: Ratio, a_g: Gravities) -> Gravities:
    return C_v * a_g


@formula("a_gs1", _AT_ONE_SECOND, SPECTRUM)
def at_one_2023(C_v: Ratio, a_g: Gravities) -> Gravities:
    return 0.75 * C_v * a_g


@formula("r", Text("Ratio of the two amplifications"), SPECTRUM)
def corner_ratio(C_v: Ratio, C_a: Ratio) -> Ratio:
    return C_v / C_a


@formula("S_a", _ACCELERATION, SPECTRUM)
def spectrum_2006(T: Seconds, a_0: Gravities, a_1: Gravities, r: Ratio) -> Gravities:
    return choose((0.08 * r >= T, a_0 * (1 + 18.75 * T / r)), (0.4 * r >= T, 2.5 * a_0), otherwise=a_1 / T)


@formula("S_a", _ACCELERATION, SPECTRUM)
def spectrum_2023(T: Seconds, a_0: Gravities, a_1: Gravities, r: Ratio) -> Gravities:
    rising = a_0 * (1 + 37.5 * T / r)
    return choose(
        (0.04 * r >= T, rising), (0.3 * r >= T, 2.5 * a_0), (2 * r >= T, a_1 / T), otherwise=2 * r * a_1 / T**2
    )

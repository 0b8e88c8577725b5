"""The dynamic response to wind, along it, in the first mode."""

from typing import Any

from prumo.standards.nbr6123 import NBR6123
from prumo.standards.nbr6123.profile import DYNAMIC
from prumo.standards.tables import tables
from prumo.trace.clauses import annex
from prumo.trace.formula import Formula, formula
from prumo.trace.functions import ln, pi, sqrt
from prumo.trace.text import Text
from prumo.trace.units import (
    M_S2,
    ONE,
    PERCENT,
    Acceleration,
    Force,
    Hertz,
    Metres,
    Millimetres,
    Pascals,
    Pressure,
    Ratio,
    Seconds,
    Speed,
    SquareMetres,
    Tonnes,
)
from prumo.trace.values import Value, stated

_CHAPTER = DYNAMIC.places["1988"]
SIMPLIFIED = NBR6123.rule({"1988": _CHAPTER, "2023": "9.3.2"})
DISCRETE = NBR6123.rule({"1988": _CHAPTER, "2023": "9.4"})
ACROSS = NBR6123.rule({"1988": "9.4", "2023": "9.5"})
COMFORT = NBR6123.rule({"1988": _CHAPTER, "2023": "9.6"})

# In m and Hz: the simplified model of 1988, the whole chapter in 2023, and the comfort limit of 2023.
TALLEST_SIMPLIFIED, TALLEST, LOWEST_FREQUENCY, COMFORT_RANGE = 150, 200, 0.2, (0.06, 1)
XI, PERIOD, FREQUENCY = Text("Dynamic amplification"), Text("Fundamental period"), Text("Fundamental frequency")
EXPONENT, DAMPING, ORDINATE = Text("Exponent of the mode shape"), Text("Damping ratio"), Text("Ordinate of the mode")
ESTIMATED = Text(
    "$ξ$ is an estimate of the standard's charts, by a fit to readings of those of 1988: 4 % rms, "
    "and 10 % at worst but for one reading in 162. Check it on the chart."
)
TOO_SLOW = Text("The frequency is under 0.2 Hz, where this edition's dynamic methods may not apply.")
_FLUCTUATING, _LIMIT = Text("Fluctuating force"), Text("Acceleration allowed")
_MODAL_FORCE = Text("Fluctuating force times the ordinate")
_STRUCTURES = {
    "concrete-frame": Text("concrete frames"),
    "concrete-walls": Text("concrete walls"),
    "tapered-concrete-tower": Text("tapered concrete tower"),
    "concrete-tower": Text("uniform concrete tower"),
    "steel-building": Text("welded steel building"),
    "steel-tower": Text("uniform steel tower"),
    "timber": Text("timber structure"),
}


def _table(name: str) -> Any:
    return tables(__package__)["dynamic"][name]


def profile(terrain: str) -> tuple[Value, Value]:
    (b, p), source = _table("profile")[terrain], Text("terrain category {terrain}", terrain=terrain)
    return (
        stated("b_m", b, ONE, Text("Terrain parameter of the mean speed"), source, DYNAMIC),
        stated("p_m", p, ONE, Text("Exponent of the mean speed"), source, DYNAMIC),
    )


def mode_exponent(structure: str) -> Value | None:
    number = _table("structures")[structure].get("exponent")
    return stated("γ", number, ONE, EXPONENT, _STRUCTURES[structure], DYNAMIC) if number else None


def damping(structure: str) -> Value:
    return stated(
        "ζ", 100 * _table("structures")[structure]["damping"], PERCENT, DAMPING, _STRUCTURES[structure], DYNAMIC
    )


@formula("T_1", PERIOD, DYNAMIC)
def _steel_period(h: Metres) -> Seconds:
    return 0.29 * sqrt(h) - 0.4


def period_estimate(structure: str) -> Formula | None:
    """A function of the height, where the standard has one."""
    if not (terms := _table("structures")[structure].get("period")):
        return _steel_period if structure == "steel-building" else None

    @formula("T_1", PERIOD, DYNAMIC)
    def period(h: Metres) -> Seconds:
        return terms[0] + terms[1] * h if terms[0] else terms[1] * h

    return period


@formula("T_1", Text("Fundamental period, by Ellis (1980)"))
def ellis_period(h: Metres) -> Seconds:
    return h / 46


@formula("T_1", PERIOD)
def period_of(f: Hertz) -> Seconds:
    return 1 / f


@formula("f_1", FREQUENCY)
def frequency_of(T: Seconds) -> Hertz:
    return 1 / T


@formula("V_p", Text("Design speed: the mean of ten minutes"), DYNAMIC)
def design_speed(V_0: Speed, S_1: Ratio, S_3: Ratio) -> Speed:
    return 0.69 * V_0 * S_1 * S_3


@formula("q_0", Text("Pressure of the design speed"), DYNAMIC)
def mean_pressure(V_p: Speed) -> Pascals:
    return 0.613 * V_p**2


@formula("x_f", Text("Argument of the chart of $ξ$"), DYNAMIC)
def chart_argument(V_p: Speed, f: Hertz) -> Ratio:
    return V_p / (1800 * f)


@formula("l_1/h", Text("Width over height"))
def aspect(l_1: Metres, h: Metres) -> Ratio:
    return l_1 / h


def fit_coefficient(terrain: str, x: float, h: float, zeta: float, width_ratio: float) -> Value | None:
    """None outside the readings that the fit was made to. More damping is on the safe side."""
    x, h, zeta, width_ratio = (round(each, 6) for each in (x, h, zeta, width_ratio))
    if terrain not in _table("fit") or not (
        0.0075 <= x <= 0.1 and 30 <= h <= 150 and zeta >= 0.01 and width_ratio >= 0.2
    ):
        return None
    source = Text("fit to readings of the charts, terrain category {terrain}", terrain=terrain)
    return stated("a_ξ", _table("fit")[terrain], ONE, Text("Coefficient of the fit"), source)


@formula("ξ", XI)
def fitted_xi(a: Ratio, x: Ratio, h: Metres) -> Ratio:
    return a * (x / 0.03) ** 0.227 / (h / 75) ** 0.299


@formula("x_i", ORDINATE, DYNAMIC)
def ordinate(z: Metres, h: Metres, gamma: Ratio) -> Ratio:
    return (z / h) ** gamma


@formula("F_m", Text("Mean force"), DYNAMIC)
def mean_force(q_0: Pressure, b: Ratio, C_a: Ratio, A: SquareMetres, z: Metres, p: Ratio) -> Force:
    return q_0 * b**2 * C_a * A * (z / 10) ** (2 * p)


@formula("q_f", Text("Fluctuating pressure at the top"), SIMPLIFIED)
def top_fluctuation(q_0: Pressure, b: Ratio, h: Metres, p: Ratio, xi: Ratio, gamma: Ratio) -> Pressure:
    return q_0 * b**2 * (h / 10) ** p * xi * (1 + 2 * gamma) / (1 + gamma + p)


@formula("F_f", _FLUCTUATING, SIMPLIFIED)
def continuous_force(q_f: Pressure, x: Ratio, C_a: Ratio, A: SquareMetres) -> Force:
    return q_f * x * C_a * A


@formula("A_β", Text("Area that excites the mode"), DISCRETE)
def exciting_area(C_a: Ratio, A: SquareMetres, z: Metres, p: Ratio, x: Ratio) -> SquareMetres:
    return C_a * A * (z / 10) ** p * x


@formula("m_x", Text("Mass times the square of the ordinate"), DISCRETE)
def modal_mass(m: Tonnes, x: Ratio) -> Tonnes:
    return m * x**2


@formula("a_H", Text("Fluctuating force on a unit of mass, at a unit ordinate"), DISCRETE)
def modal_acceleration(q_0: Pressure, b: Ratio, xi: Ratio, A: SquareMetres, m: Tonnes) -> Acceleration:
    return q_0 * b**2 * xi * A / m


@formula("F_f", _FLUCTUATING, DISCRETE)
def discrete_force(a_H: Acceleration, m: Tonnes, x: Ratio) -> Force:
    return a_H * m * x


@formula("F_i", Text("Force on the level"), DYNAMIC)
def whole_force(F_m: Force, F_f: Force) -> Force:
    return F_m + F_f


@formula("F_i", Text("Force on the level"), DYNAMIC)
def whole_force_with_neighbour(f_v: Ratio, F_m: Force, F_f: Force) -> Force:
    return f_v * (F_m + F_f)


@formula("F_t", Text("Force across the wind"), ACROSS)
def across(F: Force) -> Force:
    return F / 3


def return_period(year: str) -> Value:
    label = Text("Return period for comfort, in years")
    return stated("m_c", 10 if year == "1988" else 1, ONE, label, Text("this edition's criterion"), COMFORT)


@formula("S_3,c", Text("Statistical factor for comfort"), NBR6123.rule(annex("B")))
def comfort_s3(m: Ratio, P_m: Ratio) -> Ratio:
    return 0.54 * (m / ln(1 / (1 - P_m))) ** 0.157


@formula("F_x", _MODAL_FORCE)
def modal_force(F_f: Force, x: Ratio) -> Force:
    return F_f * x


@formula("F_x", _MODAL_FORCE)
def modal_force_with_neighbour(f_v: Ratio, F_f: Force, x: Ratio) -> Force:
    return f_v * F_f * x


@formula("a", Text("Peak acceleration at the top"), COMFORT)
def peak_acceleration(F: Force, m: Tonnes, x: Ratio, S_c: Ratio, S_3: Ratio) -> Acceleration:
    return (F / m) * x * (S_c / S_3) ** 2


@formula("u_f", Text("Amplitude of the sway at the top"), COMFORT)
def amplitude(a: Acceleration, f: Hertz) -> Millimetres:
    return 1000 * a / (2 * pi(like=f) * f) ** 2


def limit_1988() -> Value:
    return stated("a_lim", 0.1, M_S2, _LIMIT, Text("limit of the standard"), COMFORT)


def occupancy_factor(is_home: bool) -> Value:
    source = Text("dwellings") if is_home else Text("offices and shops")
    return stated("k_c", 4.08 if is_home else 6.12, ONE, Text("Factor of the occupancy"), source, COMFORT)


@formula("a_lim", _LIMIT, COMFORT)
def limit_2023(k_c: Ratio, f: Hertz) -> Acceleration:
    return 0.01 * k_c / f**0.445

"""S2: how the speed grows with height, by terrain and by the size of the building."""

from typing import Any

import numpy as np

from prumo.standards.nbr6123 import NBR6123
from prumo.standards.tables import bracket, tables
from prumo.trace.clauses import Rule, annex
from prumo.trace.formula import formula
from prumo.trace.functions import between, choose
from prumo.trace.text import Text
from prumo.trace.units import ONE, M, Metres, Ratio, S, Seconds, Speed
from prumo.trace.values import Value, stated

PROFILE = NBR6123.rule("5.3")
ANNEX_A = NBR6123.rule(annex("A"))

_GUST_SECONDS = {"A": 3, "B": 5, "C": 10}
_PARAMETERS = {
    "b": ("b", Text("Terrain parameter")),
    "gust_factor": ("F_r", Text("Gust factor")),
    "p": ("p", Text("Exponent of the speed profile")),
}
PARAMETERS = tuple(_PARAMETERS)


def size_class(largest_dimension: float) -> str | None:
    """None for a face so large that annex A gives its averaging time."""
    limits = {"A": 20, "B": 50, "C": 80}
    return next((name for name, limit in limits.items() if round(largest_dimension, 6) <= limit), None)


def minimum_height(terrain: str) -> Value:
    return _height("z_min", Text("Height below which $S_2$ is constant"), terrain, "minimum_height")


def gradient_height(terrain: str) -> Value:
    return _height("z_g", Text("Gradient height"), terrain, "gradient_height")


def _height(symbol: str, label: Text, terrain: str, key: str) -> Value:
    source = Text("terrain category {terrain}", terrain=terrain)
    return stated(symbol, tables(__package__)["s2"][terrain][key], M, label, source, PROFILE)


def _row(name: str, terrain: str) -> Any:
    table = tables(__package__)["s2"]
    return table[name] if name in table else table[terrain][name]


def class_parameter(name: str, terrain: str, size: str) -> Value:
    source = Text("terrain category {terrain}, class {size}", terrain=terrain, size=size)
    return _parameter(name, terrain, _GUST_SECONDS[size], source, PROFILE)


def annex_parameter(name: str, terrain: str, seconds: float) -> Value:
    source = Text("terrain category {terrain}, {seconds} s", terrain=terrain, seconds=seconds)
    return _parameter(name, terrain, seconds, source, ANNEX_A)


def _parameter(name: str, terrain: str, seconds: float, source: Text, rule: Rule) -> Value:
    symbol, label = _PARAMETERS[name]
    number = _row(name, terrain)[_row("seconds", terrain).index(seconds)]
    return stated(symbol, number, ONE, label, source, rule)


def annex_columns(seconds: float) -> tuple[Value, Value]:
    """The tabulated averaging times on either side of `seconds`."""
    times = tables(__package__)["s2"]["seconds"]
    index, label = bracket(times, seconds), Text("Tabulated averaging time")
    source = Text("column of the table")
    return (
        stated("t_1", times[index], S, label, source, ANNEX_A),
        stated("t_2", times[index + 1], S, label, source, ANNEX_A),
    )


@formula("", Text("Interpolated parameter"), ANNEX_A)
def interpolated(t: Seconds, t_1: Seconds, t_2: Seconds, y_1: Ratio, y_2: Ratio) -> Ratio:
    return between(t, t_1, t_2, y_1, y_2)


@formula("S_2", Text("Terrain, size and height factor"), PROFILE)
def s2(b: Ratio, F_r: Ratio, p: Ratio, z: Metres, z_min: Metres, z_g: Metres) -> Ratio:
    return b * F_r * (choose((z < z_min, z_min), (z > z_g, z_g), otherwise=z) / 10) ** p


@formula("t′", Text("Averaging time that this speed gives back"), ANNEX_A)
def averaging_time(L: Metres, V_0: Speed, S_1: Ratio, S_2: Ratio) -> Seconds:
    return 7.5 * L / (V_0 * S_1 * S_2)


def settled_averaging_time(terrain: str, L: Value, V_0: Value, S_1: Value, heights: list[Value]) -> Value:
    """Annex A's iteration. `heights` are the building's, the minimum and the gradient height."""
    times = _row("seconds", terrain)
    t = 10.0
    # Each pass cuts the error about tenfold.
    for _ in range(15):
        parameters = [float(np.interp(t, times, _row(name, terrain))) for name in PARAMETERS]
        S_2 = s2(*parameters, *(height.number for height in heights))
        t = float(np.clip(averaging_time(L.number, V_0.number, S_1.number, S_2), times[0], times[-1]))
    source = Text("found by iteration, until $t′$ equals it")
    return stated("t", t, S, Text("Averaging time"), source, ANNEX_A)


DYNAMIC = NBR6123.rule(Text("chapter {number}", number="9"))
# Over this fundamental period, in s, the dynamic response must be calculated.
LONGEST_STATIC_PERIOD = 1.0

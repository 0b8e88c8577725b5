"""Pressure coefficients of a rectangular building with a symmetric duo-pitch roof, and friction."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from prumo.standards.nbr6123 import NBR6123
from prumo.standards.tables import bracket, tables
from prumo.trace.clauses import Rule, table
from prumo.trace.formula import formula
from prumo.trace.functions import maximum, minimum, total
from prumo.trace.text import Text
from prumo.trace.units import ONE, Force, ForcePerMetre, Metres, Pressure, Ratio, SquareMetres
from prumo.trace.values import Value, stated

WALLS = NBR6123.rule({"1988": table("4"), "2023": table("6")})
ROOFS = NBR6123.rule({"1988": table("5"), "2023": table("7")})
INTERNAL = NBR6123.rule({"1988": "6.2.5", "2023": "6.3.2.1"})
AIRTIGHT = NBR6123.rule({"2023": "6.3.2.2"})
FRICTION = NBR6123.rule({"1988": "6.4", "2023": "6.1.5"})
NET = NBR6123.rule("4.2")

# The upper limit of each band of h/b, and the range of a/b.
HEIGHT_BANDS = (0.5, 1.5, 6)
LONGEST_PLAN = 4
# The tops of the bands of a stepped profile, in m.
STEPS = (5, 10, 15, 20, 30, 40, 50, 60, 80, 100, 120)
CPI = Text("Internal pressure coefficient")
ZONES: Mapping[str, Text] = {
    "A": Text("Windward side wall"),
    "B": Text("Leeward side wall"),
    "C1": Text("Gables, windward part"),
    "C2": Text("Gables, leeward part"),
    "EF": Text("Windward slope"),
    "GH": Text("Leeward slope"),
    "C": Text("Windward gable"),
    "D": Text("Leeward gable"),
    "A1": Text("Side walls, first zone"),
    "A2": Text("Side walls, up to the middle"),
    "A3": Text("Side walls, leeward half"),
    "EG": Text("Roof, first zone"),
    "FH": Text("Roof, up to the middle"),
    "IJ": Text("Roof, leeward half"),
    "gable": Text("Local suction along the gables"),
    "corner": Text("Local suction at the corners"),
    "eaves": Text("Local suction along the eaves"),
    "ridge": Text("Local suction along the ridge"),
}
LOCAL_ZONES = ("gable", "corner", "eaves", "ridge")


@formula("λ_h", Text("Height over span"), WALLS)
def height_ratio(h: Metres, b: Metres) -> Ratio:
    return h / b


@formula("λ_a", Text("Length over span"), WALLS)
def plan_ratio(a: Metres, b: Metres) -> Ratio:
    return a / b


@formula("x_1", Text("Length of the first zone"), WALLS)
def first_zone(a: Metres, b: Metres, h: Metres) -> Metres:
    return minimum(maximum(b / 3, a / 4), 2 * h)


@formula("x_C", Text("Length of the gables' windward part"), WALLS)
def gable_zone(b: Metres, h: Metres) -> Metres:
    return minimum(b / 2, 2 * h)


@formula("y", Text("Width of the strips of local suction"), ROOFS)
def local_strip(b: Metres, h: Metres) -> Metres:
    return minimum(h, 0.15 * b)


def high_suction_strip(b: float, h: float) -> float:
    """At the windward edge of a wall that lies along the wind."""
    return min(0.2 * b, h)


def _band(h_over_b: float) -> int:
    return next(band for band, limit in enumerate(HEIGHT_BANDS) if round(h_over_b, 9) <= limit)


def _read(zone: str, rule: Rule, name: str, x: float, knots: Sequence[float], cells: Sequence[float]) -> Value:
    """Between two rows of a table. Where one cell is empty, the other stands."""
    number, source = float(np.interp(x, knots, cells)), Text("tabulated value")
    if math.isnan(sum(cells)):
        number = float(np.nanmin(cells))
    elif cells[0] != cells[1] and knots[0] < round(x, 9) < knots[1]:
        source = Text(
            "between {first} at {name} = {low} and {second} at {high}",
            name=name,
            first=float(cells[0]),
            second=float(cells[1]),
            low=float(knots[0]),
            high=float(knots[1]),
        )
    return stated("c_pe" if zone in LOCAL_ZONES else f"C_e,{zone}", round(number, 12), ONE, ZONES[zone], source, rule)


def external(h_over_b: float, a_over_b: float, slope: float) -> dict[str, Value]:
    """By zone. `slope` is in degrees. A local zone that the table leaves empty is absent."""
    walls, roofs, band = tables(__package__)["walls"], tables(__package__)["roofs"], _band(h_over_b)
    result = {
        zone: _read(zone, WALLS, "a/b", a_over_b, (1.5, 2), cells)
        for zone, *cells in zip(walls["zones"], *walls["ce"][band], strict=True)
    }
    rows = roofs["ce"][band]
    index = bracket([row[0] for row in rows], round(slope, 9))
    knots, *columns = zip(*rows[index : index + 2], strict=True)
    for zone, cells in zip(roofs["zones"], columns, strict=True):
        nearest = [cell for knot, cell in zip(knots, cells, strict=True) if knot == round(slope, 9)] * 2 or cells
        if not all(map(math.isnan, nearest)):
            result[zone] = _read(zone, ROOFS, "θ", slope, knots, nearest)
    for zone, before, rule in (("A3", "A2", WALLS), ("IJ", "FH", ROOFS)):
        result[zone] = _read(zone, rule, "a/b", a_over_b, (1, 2), (result[before].number, -0.2))
    return {zone: result[zone] for zone in ZONES if zone in result}


def internal(permeable: str, meets_side: bool) -> list[Value]:
    """`meets_side` is true of wind across the ridge."""
    if permeable in ("sides", "gables"):
        if meets_side == (permeable == "sides"):
            return [stated("C_pi", 0.2, ONE, CPI, Text("wind on a permeable wall"), INTERNAL)]
        return [stated("C_pi", -0.3, ONE, CPI, Text("wind on a sealed wall"), INTERNAL)]
    numbers, source, rule = {
        "all-walls": ((0.0, -0.3), Text("four walls equally permeable"), INTERNAL),
        "none": ((0.0, -0.2), Text("airtight building"), AIRTIGHT),
        "unknown": ((0.2, -0.3), Text("the extremes for any permeability, with no dominant opening"), INTERNAL),
    }[permeable]
    return [stated("C_pi", number, ONE, CPI, source, rule) for number in numbers]


def with_opening(place: str, ratio: float) -> Value:
    """`place` is "windward" or "high_suction"."""
    ratios, numbers = zip(*tables(__package__)["opening"][place], strict=True)
    source = (
        Text("dominant opening to windward, with an area ratio of {ratio}", ratio=ratio)
        if place == "windward"
        else Text("dominant opening in a zone of high suction, with an area ratio of {ratio}", ratio=ratio)
    )
    return stated("C_pi", float(np.interp(ratio, ratios, numbers)), ONE, CPI, source, INTERNAL)


@formula("C_pi", Text("Internal pressure coefficient, that outside the dominant opening"), INTERNAL)
def at_opening(C_e: Ratio) -> Ratio:
    return C_e


@formula("C", Text("Net pressure coefficient"), NET)
def net(C_e: Ratio, C_pi: Ratio) -> Ratio:
    return C_e - C_pi


@formula("w", Text("Wind load, positive towards the surface"), NET)
def line_load(q: Pressure, C_e: Ratio, C_pi: Ratio, l: Metres) -> ForcePerMetre:
    """Over the width `l` that a member takes in each zone."""
    return q * total((C_e - C_pi) * l)


@formula("F_1", Text("Force for a net coefficient of 1"), NET)
def unit_force(q: Pressure, A: SquareMetres) -> Force:
    return total(q * A)


def friction_coefficient(surface: str) -> Value:
    number, source = {
        "smooth": (0.01, Text("smooth surfaces")),
        "rounded-ribs": (0.02, Text("rounded ribs")),
        "square-ribs": (0.04, Text("square ribs")),
    }[surface]
    return stated("C_f", number, ONE, Text("Friction coefficient"), source, FRICTION)


@formula("F_f", Text("Friction force"), FRICTION)
def friction(C_f: Ratio, q: Pressure, l_1: Metres, l_2: Metres, h: Metres) -> Force:
    """`l_1` is across the wind."""
    return C_f * q * (l_1 + 2 * h) * maximum(l_2 - 4 * minimum(h, l_1), 0)

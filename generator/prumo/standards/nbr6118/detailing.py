"""Limits on the bars and the ties of columns and beams."""

from prumo.standards.nbr6118 import NBR6118
from prumo.trace.clauses import Rule
from prumo.trace.formula import formula
from prumo.trace.functions import choose, maximum, minimum, pi
from prumo.trace.text import Text
from prumo.trace.units import Centimetres, Force, Megapascals, Millimetres, Ratio, SquareCentimetres, Stress

COLUMN_STEEL = NBR6118.rule("17.3.5.3")
BARS, _TIES = Text("the limits on the size and the spacing of bars"), Text("the size and the spacing of ties")


def _until_2023(place: str) -> Rule:
    return NBR6118.rule({"2014": place, "2023": place})


DIAMETERS = _until_2023("18.4.2.1").unconfirmed(BARS)
COLUMN_SPACING = _until_2023("18.4.2.2").unconfirmed(BARS)
TIES = _until_2023("18.4.3").unconfirmed(_TIES)
BEAM_STEEL = _until_2023("17.3.5.2.4").unconfirmed(Text("the 4 % of steel in a beam"))
SKIN = _until_2023("17.3.5.2.3").unconfirmed(Text("skin steel"))

# In m.
THINNEST_BAR = 0.01
TIE_DIAMETERS = (0.005, 0.0063, 0.008, 0.01, 0.0125)
DEEP_BEAM = 0.6
LEAST_IN_A_CIRCLE = 6
# A tie's corner holds up to two more bars within this many of its diameters.
TIE_REACH = 20
_MOST = Text("Largest area of steel")


@formula("A_s", Text("Area of the bars"))
def bar_area(n: Ratio, phi: Centimetres) -> SquareCentimetres:
    return n * pi(like=phi) * phi**2 / 4


@formula("A_s,min", Text("Least area of steel"), COLUMN_STEEL)
def least_in_column(N_d: Force, f_yd: Stress, A_c: SquareCentimetres) -> SquareCentimetres:
    return maximum(0.15 * N_d / f_yd, 0.004 * A_c)


@formula("A_s,max", _MOST, COLUMN_STEEL)
def most_in_column(A_c: SquareCentimetres) -> SquareCentimetres:
    """Laps included."""
    return 0.08 * A_c


@formula("A_s,max", _MOST, BEAM_STEEL)
def most_in_beam(A_c: SquareCentimetres) -> SquareCentimetres:
    return 0.04 * A_c


@formula("ϕ_max", Text("Largest diameter of the bars"), DIAMETERS)
def thickest_bar(b: Millimetres) -> Millimetres:
    return b / 8


@formula("a_min", Text("Least clear distance between bars"), COLUMN_SPACING)
def least_gap(phi: Millimetres, d_max: Millimetres) -> Millimetres:
    return maximum(20, phi, 1.2 * d_max)


def least_gap_between_layers(phi: float, d_max: float) -> float:
    """In m."""
    return max(0.02, phi, d_max / 2)


@formula("s_l,max", Text("Largest distance between bars"), COLUMN_SPACING)
def widest_spacing(b: Centimetres) -> Centimetres:
    return minimum(2 * b, 40)


def tie_diameter(phi: float) -> float:
    return next(each for each in TIE_DIAMETERS if each >= phi / 4 - 1e-9)


@formula("s_t,max", Text("Largest distance between ties"), TIES)
def tie_spacing(b: Centimetres, phi: Centimetres, f_ck: Megapascals) -> Centimetres:
    """Halving it above C50 is a recommendation, which is followed."""
    usual = minimum(20, b, 12 * phi)
    return choose((f_ck <= 50, usual), otherwise=usual / 2)


@formula("A_s,p", Text("Skin steel on each face"), SKIN)
def skin_steel(b: Centimetres, h: Centimetres) -> SquareCentimetres:
    return minimum(0.001 * b * h, 0.05 * h)

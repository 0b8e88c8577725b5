"""Members in tension: yield, and rupture of the effective net area."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.formula import formula
from prumo.trace.functions import maximum, minimum
from prumo.trace.text import Text
from prumo.trace.units import MM, ONE, Centimetres, Force, Modulus, Ratio, SquareCentimetres, Stress
from prumo.trace.values import Value, stated

TENSION = NBR8800.rule("5.2")
_CT, _RUPTURE = Text("Shear lag coefficient"), Text("Resistance to rupture of the net section")
_ECCENTRICITY = Text("Eccentricity of the connection")
_CONNECTED = Text("Area of the connected elements")
RESISTANCE = Text("Tensile resistance")
# In 2008.
LEAST_CT = 0.6


def slenderness_limit() -> Value:
    return stated("λ_t,lim", 300, ONE, Text("Largest slenderness in tension"), Text("limit of the standard"), TENSION)


def hole_allowance(is_drilled: bool) -> Value:
    source = Text("1.5 mm of clearance, drilled") if is_drilled else Text("1.5 mm of clearance and 2 mm for punching")
    return stated("Δd", 1.5 if is_drilled else 3.5, MM, Text("Allowance on the bolt's diameter"), source, TENSION)


@formula("N_t,Rd,y", Text("Resistance to yield of the gross section"), TENSION)
def yielding(A_g: SquareCentimetres, f_y: Stress, gamma: Ratio) -> Force:
    return A_g * f_y / gamma


@formula("A_n", Text("Net area"), TENSION)
def net_area(
    A_g: SquareCentimetres, n: Ratio, d_b: Centimetres, allowance: Centimetres, t: Centimetres
) -> SquareCentimetres:
    return A_g - n * (d_b + allowance) * t


@formula("A_c", _CONNECTED)
def one_plate(b: Centimetres, t: Centimetres) -> SquareCentimetres:
    return b * t


@formula("A_c", _CONNECTED)
def two_plates(b: Centimetres, t: Centimetres) -> SquareCentimetres:
    return 2 * b * t


@formula("e_c", _ECCENTRICITY, TENSION)
def eccentricity_by_flanges(d: Centimetres, Z_x: Modulus, A_g: SquareCentimetres) -> Centimetres:
    """From a flange's face to the centroid of its half of the I."""
    return d / 2 - Z_x / A_g


@formula("e_c", _ECCENTRICITY, TENSION)
def eccentricity_by_web(Z_y: Modulus, A_g: SquareCentimetres) -> Centimetres:
    """From the web's middle to the centroid of half the I."""
    return Z_y / A_g


@formula("C_t", _CT, TENSION)
def shear_lag_2008(e_c: Centimetres, l_c: Centimetres) -> Ratio:
    return minimum(1 - e_c / l_c, 0.9)


@formula("C_t", _CT, TENSION)
def shear_lag_2024(e_c: Centimetres, l_c: Centimetres, A_c: SquareCentimetres, A_g: SquareCentimetres) -> Ratio:
    return maximum(1 - e_c / l_c, A_c / A_g)


@formula("C_t", _CT, TENSION)
def transverse_weld(A_c: SquareCentimetres, A_g: SquareCentimetres) -> Ratio:
    return A_c / A_g


def all_connected(source: Text) -> Value:
    return stated("C_t", 1, ONE, _CT, source, TENSION)


@formula("N_t,Rd,u", _RUPTURE, TENSION)
def rupture(C_t: Ratio, A_n: SquareCentimetres, f_u: Stress, gamma: Ratio) -> Force:
    return C_t * A_n * f_u / gamma


@formula("N_t,Rd,u", Text("Resistance to rupture of the thread"), TENSION)
def thread_rupture(A_b: SquareCentimetres, f_u: Stress, gamma: Ratio) -> Force:
    return 0.75 * A_b * f_u / gamma


@formula("N_t,Rd", RESISTANCE, TENSION)
def resistance(yielding: Force, rupture: Force) -> Force:
    return minimum(yielding, rupture)


@formula("l_max", Text("Largest distance between spacer plates"), TENSION)
def spacer_distance(r_min: Centimetres) -> Centimetres:
    return 300 * r_min

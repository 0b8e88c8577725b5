"""Members in compression: elastic buckling, the column curve, and single and double angles."""

from prumo.standards.nbr8800 import NBR8800
from prumo.trace.clauses import annex
from prumo.trace.formula import formula
from prumo.trace.functions import choose, least, maximum, minimum, pi, sqrt
from prumo.trace.text import Text
from prumo.trace.units import ONE, Centimetres, Force, Inertia, Ratio, SquareCentimetres, Stress, Warping
from prumo.trace.values import Value, stated

COMPRESSION = NBR8800.rule("5.3")
BUCKLING = NBR8800.rule({"2008": annex("E"), "2024": "5.3.5"})
_SPACED = COMPRESSION.unconfirmed(Text("the distance between spacer plates"))
_TORSIONAL, _REDUCED = Text("Torsional buckling load"), Text("Reduced slenderness")
_EQUIVALENT, _POLAR = Text("Equivalent length of the angle"), Text("Polar radius of gyration")
RESISTANCE, _SPACERS = Text("Compressive resistance"), Text("Largest distance between spacer plates")
# Past this b/t, in units of √(E/fy), the 2024 edition also asks for an angle's flexural-torsional buckling.
THIN_ANGLE = 0.71


def slenderness_limit() -> Value:
    label = Text("Largest slenderness in compression")
    return stated("λ_c,lim", 200, ONE, label, Text("limit of the standard"), COMPRESSION)


@formula("λ", Text("Slenderness"))
def slenderness(L_x: Centimetres, r_x: Centimetres, L_y: Centimetres, r_y: Centimetres) -> Ratio:
    return maximum(L_x / r_x, L_y / r_y)


@formula("λ", Text("Slenderness"))
def slenderness_about_one_axis(L: Centimetres, r: Centimetres) -> Ratio:
    return L / r


@formula("N_e", Text("Flexural buckling load"), BUCKLING)
def flexural(E: Stress, I: Inertia, L: Centimetres) -> Force:
    return pi(like=L) ** 2 * E * I / L**2


@formula("r_0", _POLAR, BUCKLING)
def polar_radius(r_x: Centimetres, r_y: Centimetres) -> Centimetres:
    return sqrt(r_x**2 + r_y**2)


@formula("r_0", _POLAR, BUCKLING)
def offset_polar_radius(r_x: Centimetres, r_y: Centimetres, offset: Centimetres) -> Centimetres:
    return sqrt(r_x**2 + r_y**2 + offset**2)


@formula("N_ez", _TORSIONAL, BUCKLING)
def torsional(E: Stress, C_w: Warping, L_z: Centimetres, G: Stress, J: Inertia, r_0: Centimetres) -> Force:
    return (pi(like=L_z) ** 2 * E * C_w / L_z**2 + G * J) / r_0**2


@formula("N_ez", _TORSIONAL, BUCKLING)
def torsional_without_warping(G: Stress, J: Inertia, r_0: Centimetres) -> Force:
    return G * J / r_0**2


@formula("H", Text("Flexural-torsional constant"), BUCKLING)
def coupling(offset: Centimetres, r_0: Centimetres) -> Ratio:
    return 1 - (offset / r_0) ** 2


@formula("N_e", Text("Flexural-torsional buckling load"), BUCKLING)
def flexural_torsional(N_e: Force, N_ez: Force, H: Ratio) -> Force:
    """`N_e` is about the axis of symmetry."""
    return ((N_e + N_ez) / (2 * H)) * (1 - sqrt(1 - 4 * N_e * N_ez * H / (N_e + N_ez) ** 2))


@formula("N_e", Text("Elastic buckling load"), BUCKLING)
def elastic_load(N: Force) -> Force:
    return least(N)


@formula("L_eq", _EQUIVALENT, BUCKLING)
def angle_in_plane_truss(L: Centimetres, r: Centimetres) -> Centimetres:
    return choose((L / r <= 80, 72 * r + 0.75 * L), otherwise=32 * r + 1.25 * L)


@formula("L_eq", _EQUIVALENT, BUCKLING)
def angle_in_space_truss(L: Centimetres, r: Centimetres) -> Centimetres:
    return choose((L / r <= 75, 60 * r + 0.8 * L), otherwise=45 * r + L)


@formula("λ_0", _REDUCED, COMPRESSION)
def reduced_slenderness_2008(Q: Ratio, A_g: SquareCentimetres, f_y: Stress, N_e: Force) -> Ratio:
    return sqrt(Q * A_g * f_y / N_e)


@formula("λ_0", _REDUCED, COMPRESSION)
def reduced_slenderness_2024(A_g: SquareCentimetres, f_y: Stress, N_e: Force) -> Ratio:
    return sqrt(A_g * f_y / N_e)


@formula("χ", Text("Buckling reduction factor"), COMPRESSION)
def reduction(lambda_0: Ratio) -> Ratio:
    return choose((lambda_0 <= 1.5, 0.658 ** (lambda_0 * lambda_0)), otherwise=0.877 / lambda_0**2)


@formula("N_c,Rd", RESISTANCE, COMPRESSION)
def resistance_2008(chi: Ratio, Q: Ratio, A_g: SquareCentimetres, f_y: Stress, gamma: Ratio) -> Force:
    return chi * Q * A_g * f_y / gamma


@formula("N_c,Rd", RESISTANCE, COMPRESSION)
def resistance_2024(chi: Ratio, A_ef: SquareCentimetres, f_y: Stress, gamma: Ratio) -> Force:
    return chi * A_ef * f_y / gamma


@formula("l_max", _SPACERS, COMPRESSION)
def spacer_distance_2008(r_min: Centimetres, slenderness: Ratio) -> Centimetres:
    return r_min * slenderness / 2


@formula("l_max", _SPACERS, _SPACED)
def spacer_distance_2024(r_min: Centimetres, slenderness: Ratio) -> Centimetres:
    return 0.75 * r_min * slenderness


@formula("l_max", _SPACERS, _SPACED)
def spacer_distance_without_loss(r_min: Centimetres, slenderness: Ratio) -> Centimetres:
    """In 2024: close enough for the angles to buckle as one."""
    return r_min * minimum(0.75 * slenderness, 40)


@formula("N_ey,m", Text("Buckling load about $y$, with the flexibility between spacer plates"), _SPACED)
def spaced_angles(N_ey: Force, L_y: Centimetres, r_y: Centimetres, l: Centimetres, r_min: Centimetres) -> Force:
    """In 2024, with plates that are welded or have pretensioned bolts."""
    return choose((l / r_min <= 40, N_ey), otherwise=N_ey / (1 + (0.5 * l * r_y / (r_min * L_y)) ** 2))

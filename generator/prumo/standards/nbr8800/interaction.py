"""Axial force with bending."""

from prumo.standards.nbr8800 import NBR8800
from prumo.standards.nbr8800.analysis import AMPLIFICATION
from prumo.trace.formula import formula
from prumo.trace.functions import choose, maximum, ratio_of
from prumo.trace.text import Text
from prumo.trace.units import Force, Moment, Ratio

INTERACTION = NBR8800.rule("5.5.1.2")
LABEL, _BENDING = Text("Axial force with bending"), Text("Moments over their resistances")


@formula("B_1", Text("Coefficient $B_1$"), AMPLIFICATION)
def local_amplifier(C_m: Ratio, N_Sd: Force, N_e: Force) -> Ratio:
    """With 80 % of the stiffness. Past the pole the compression alone is over its resistance."""
    return choose((N_Sd < 0.8 * N_e, maximum(C_m / (1 - N_Sd / (0.8 * N_e)), 1)), otherwise=1)


@formula("M_Sd", Text("Amplified moment"), AMPLIFICATION)
def amplified(B_1: Ratio, M: Moment) -> Moment:
    return B_1 * M


@formula("η_m", LABEL, INTERACTION)
def interaction(n: Ratio, m: Ratio) -> Ratio:
    return choose((n >= 0.2, n + ratio_of(8, 9, like=n) * m), otherwise=n / 2 + m)


@formula("m", _BENDING, INTERACTION)
def uniaxial(M_Sd: Moment, M_Rd: Moment) -> Ratio:
    return M_Sd / M_Rd


@formula("m", _BENDING, INTERACTION)
def biaxial(M_xSd: Moment, M_xRd: Moment, M_ySd: Moment, M_yRd: Moment) -> Ratio:
    return M_xSd / M_xRd + M_ySd / M_yRd

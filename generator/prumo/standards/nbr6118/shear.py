"""Shear with vertical links, by models I and II."""

from prumo.standards.nbr6118 import NBR6118
from prumo.trace.formula import formula
from prumo.trace.functions import choose, cos, maximum, minimum, sin, tan
from prumo.trace.text import Text
from prumo.trace.units import AreaPerMetre, Degrees, Force, Megapascals, Metres, Ratio, SquareCentimetres, Stress
from prumo.trace.units import Centimetres as Cm

MODELS = {"I": NBR6118.rule("17.4.2.2"), "II": NBR6118.rule("17.4.2.3")}
_ANY = NBR6118.rule("")


@formula("α_v2", Text("Strength factor of the struts"), MODELS["I"])
def strut_factor(f_ck: Megapascals) -> Ratio:
    return 1 - f_ck / 250


@formula("V_Rd2", Text("Resistance of the struts, model I"), MODELS["I"])
def struts_i(alpha_v2: Ratio, f_cd: Stress, b: Cm, d: Cm) -> Force:
    return 0.27 * alpha_v2 * f_cd * b * d


@formula("V_Rd2", Text("Resistance of the struts, model II"), MODELS["II"])
def struts_ii(alpha_v2: Ratio, f_cd: Stress, b: Cm, d: Cm, theta: Degrees) -> Force:
    return 0.54 * alpha_v2 * f_cd * b * d * sin(theta) * cos(theta)


@formula("V_c0", Text("Shear carried by the concrete"), MODELS["I"])
def concrete_share(f_ctd: Stress, b: Cm, d: Cm) -> Force:
    return 0.6 * f_ctd * b * d


@formula("V_c1", Text("Shear carried by the concrete, model II"), MODELS["II"])
def falling_share(V_Sd: Force, V_c0: Force, V_Rd2: Force) -> Force:
    return choose((V_Sd <= V_c0, V_c0), otherwise=V_c0 * (maximum(V_Rd2 - V_Sd, 0) / (V_Rd2 - V_c0)))


@formula("A_sw,min", Text("Least area of links per metre"), _ANY)
def least_links(f_ctm: Megapascals, f_ywk: Megapascals, b: Cm) -> AreaPerMetre:
    return 0.2 * (f_ctm / minimum(f_ywk, 500)) * b * 100


@formula("A_sw", Text("Links required per metre, model I"), MODELS["I"])
def links_i(V_Sd: Force, V_c: Force, d: Metres, f_ywd: Stress) -> AreaPerMetre:
    return maximum(V_Sd - V_c, 0) / (0.9 * d * f_ywd)


@formula("A_sw", Text("Links required per metre, model II"), MODELS["II"])
def links_ii(V_Sd: Force, V_c: Force, d: Metres, f_ywd: Stress, theta: Degrees) -> AreaPerMetre:
    return maximum(V_Sd - V_c, 0) * tan(theta) / (0.9 * d * f_ywd)


@formula("s_max", Text("Largest distance between links"), _ANY)
def widest_links(V_Sd: Force, V_Rd2: Force, d: Cm) -> Cm:
    return choose((V_Sd <= 0.67 * V_Rd2, minimum(0.6 * d, 30)), otherwise=minimum(0.3 * d, 20))


@formula("s_nec", Text("Distance between links that gives that area"))
def link_spacing(A_legs: SquareCentimetres, A_sw: AreaPerMetre, A_min: AreaPerMetre, s_max: Cm) -> Cm:
    return minimum(100 * A_legs / maximum(A_sw, A_min), s_max)

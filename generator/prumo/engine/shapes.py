"""The properties of a rectangle and of a rolled I, fillets included."""

from prumo.trace.formula import formula
from prumo.trace.functions import pi
from prumo.trace.text import Text
from prumo.trace.units import Centimetres, Inertia, SquareCentimetres

AREA, TORSION = Text("Area"), Text("Torsion constant")
MAJOR, MINOR = Text("Inertia for bending along $h$"), Text("Inertia for bending along $b$")


@formula("A", AREA)
def rectangle_area(b: Centimetres, h: Centimetres) -> SquareCentimetres:
    return b * h


@formula("I_h", MAJOR)
def rectangle_inertia(width: Centimetres, depth: Centimetres) -> Inertia:
    return width * depth**3 / 12


@formula("J", TORSION)
def rectangle_torsion(long: Centimetres, short: Centimetres) -> Inertia:
    """Roark's closed form of Saint-Venant's series."""
    return long * short**3 / 3 * (1 - 0.63 * (short / long) + 0.0525 * (short / long) ** 5)


@formula("A", AREA)
def i_area(h: Centimetres, b: Centimetres, t_w: Centimetres, t_f: Centimetres, r: Centimetres) -> SquareCentimetres:
    return 2 * b * t_f + (h - 2 * t_f) * t_w + (4 - pi(like=r)) * r**2


@formula("I_h", MAJOR)
def i_major_inertia(h: Centimetres, b: Centimetres, t_w: Centimetres, t_f: Centimetres, r: Centimetres) -> Inertia:
    return (
        (b * h**3 - (b - t_w) * (h - 2 * t_f) ** 3) / 12 + 0.03 * r**4 + 0.2146 * r**2 * (h - 2 * t_f - 0.4468 * r) ** 2
    )


@formula("I_b", MINOR)
def i_minor_inertia(h: Centimetres, b: Centimetres, t_w: Centimetres, t_f: Centimetres, r: Centimetres) -> Inertia:
    return (2 * t_f * b**3 + (h - 2 * t_f) * t_w**3) / 12 + 0.03 * r**4 + 0.2146 * r**2 * (t_w + 0.4468 * r) ** 2


@formula("J", TORSION)
def i_torsion(h: Centimetres, b: Centimetres, t_w: Centimetres, t_f: Centimetres, r: Centimetres) -> Inertia:
    """The three plates, and the circle inscribed in each junction, after El Darwish and Johnston."""
    circle = ((r + t_w / 2) ** 2 + (r + t_f) ** 2 - r**2) / (2 * r + t_f)
    web, fillet = t_w / t_f, r / t_f
    alpha = 0.2204 * web + 0.1355 * fillet - 0.0865 * web * fillet - 0.0725 * web**2 - 0.042
    return (2 * (b - 0.63 * t_f) * t_f**3 + (h - 2 * t_f) * t_w**3) / 3 + 2 * alpha * circle**4

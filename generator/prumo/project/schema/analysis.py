"""How the structure is analysed."""

from typing import Literal

from pydantic import StrictBool

from prumo.project.validation import Table


class Analysis(Table):
    model: Literal["plane-frames"]
    """"plane-frames" is the hand method: each axis is a plane frame, and rigid floors share the forces."""
    second_order: Literal["none", "gamma-z"] = "gamma-z"
    """With "none" the structure must be non-sway."""
    modulus: Literal["1.1 Ecs", "Ecs", "Eci"] = "1.1 Ecs"
    """The concrete's modulus in ultimate states, before it is reduced."""
    symmetric_beams: StrictBool = False
    """Beams have the same steel top and bottom, and keep 0.5 of their stiffness, not 0.4."""
    shear_deformation: StrictBool = False

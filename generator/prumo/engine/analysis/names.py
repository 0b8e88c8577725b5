"""What the second-order methods are called, and what is asked of them."""

from prumo.project.schema.analysis import Method
from prumo.trace.text import Text

# Bounds on a method's force over that of P-Δ.
UNSAFE, WASTEFUL = 0.95, 1.10

PAST_BUCKLING = Text("The structure is past buckling.")

METHOD_NAMES: dict[Method, Text] = {
    "none": Text("first order"),
    "gamma-z": Text("0.95·$γ_z$"),
    "fictitious-loads": Text("fictitious loads"),
    "b1-b2": Text("$B_1$/$B_2$"),
    "p-delta": Text("P-Δ"),
}

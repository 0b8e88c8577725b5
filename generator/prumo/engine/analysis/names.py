"""What the second-order methods are called."""

from prumo.project.schema.analysis import Method
from prumo.trace.text import Text

PAST_BUCKLING = Text("The structure is past buckling.")

METHOD_NAMES: dict[Method, Text] = {
    "none": Text("first order"),
    "gamma-z": Text("0.95·$γ_z$"),
    "fictitious-loads": Text("fictitious loads"),
    "b1-b2": Text("$B_1$/$B_2$"),
    "p-delta": Text("P-Δ"),
}

"""What each exposure class asks of reinforced concrete."""

from prumo.standards.nbr6118 import NBR6118
from prumo.standards.tables import tables
from prumo.trace.clauses import table
from prumo.trace.text import Text
from prumo.trace.units import MM, MPA, ONE
from prumo.trace.values import Value, stated

EXPOSURE = NBR6118.rule(table("6.1"))
QUALITY = NBR6118.rule(table("7.1"))
COVER = NBR6118.rule(table("7.2"))

EXPOSURE_CLASSES = {
    "I": Text("class I, weak aggressiveness"),
    "II": Text("class II, moderate aggressiveness"),
    "III": Text("class III, strong aggressiveness"),
    "IV": Text("class IV, very strong aggressiveness"),
}


def requirements(exposure: str) -> dict[str, Value]:
    row = tables(__package__)["exposure"][exposure]
    source = Text("exposure class {exposure}", exposure=exposure)
    return {
        "minimum_fck": stated("f_ck,min", row["fck"], MPA, Text("Least strength"), source, QUALITY),
        "maximum_water_cement": stated(
            "a/c", row["water_cement"], ONE, Text("Largest water/cement ratio"), source, QUALITY
        ),
        "minimum_cover": stated("c_nom", row["cover"], MM, Text("Nominal cover of beams and columns"), source, COVER),
        "minimum_slab_cover": stated("c_nom,l", row["slab_cover"], MM, Text("Nominal cover of slabs"), source, COVER),
    }

"""The properties of each cross-section."""

from dataclasses import dataclass

from prumo.engine.job import Job
from prumo.engine.materials import Material
from prumo.trace.formula import formula
from prumo.trace.text import Text
from prumo.trace.units import CM, Centimetres, Inertia, SquareCentimetres
from prumo.trace.values import Value

_SHEAR_AREA_OF_RECTANGLE = 5 / 6


@dataclass(frozen=True)
class Section:
    """`major` is the inertia for bending across the depth h, whichever is the larger."""

    material: Material
    b: Value
    h: Value
    area: Value
    major: Value
    minor: Value

    @property
    def shear_rigidity(self) -> float:
        return self.material.shear_modulus.number * self.area.number * _SHEAR_AREA_OF_RECTANGLE


@formula("A", Text("Area"))
def area(b: Centimetres, h: Centimetres) -> SquareCentimetres:
    return b * h


@formula("I", Text("Moment of inertia"))
def inertia(width: Centimetres, depth: Centimetres) -> Inertia:
    return width * depth**3 / 12


def sections(job: Job, materials: dict[str, Material]) -> dict[str, Section]:
    result = {}
    for name, given in job.inputs.sections.items():
        ledger = job.ledger.under(f"sections.{name}", Text("section {name}", name=name))
        b = ledger.record("b", job.given(("sections", name, "b"), "b", given.b, CM, Text("Width")))
        h = ledger.record("h", job.given(("sections", name, "h"), "h", given.h, CM, Text("Depth")))
        result[name] = Section(
            materials[given.material],
            b,
            h,
            ledger.record("area", area(b, h)),
            ledger.record("inertia", inertia(b, h), symbol="I_h", label=Text("Inertia for bending along $h$")),
            ledger.record("minor_inertia", inertia(h, b), symbol="I_b", label=Text("Inertia for bending along $b$")),
        )
    return result

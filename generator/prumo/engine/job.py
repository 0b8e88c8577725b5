"""What every topic works with: the inputs, and the ledger that it writes in."""

from dataclasses import dataclass
from typing import Literal

from prumo.errors import InputError
from prumo.project.load import Project
from prumo.project.schema.inputs import Inputs
from prumo.project.source import dotted
from prumo.project.toml_lines import KeyPath
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.units import Unit
from prumo.trace.values import Given, Value

Direction = Literal["x", "y"]
DIRECTIONS: tuple[Direction, ...] = ("x", "y")


@dataclass(frozen=True)
class Job:
    project: Project
    ledger: Ledger

    @property
    def inputs(self) -> Inputs:
        return self.project.inputs

    def year(self, standard: str) -> str:
        return self.inputs.codes.editions[standard].rpartition(":")[2]

    def given(self, path: KeyPath, symbol: str, number: float, unit: Unit, label: Text) -> Value:
        """An input, with `number` in kN, m, s, as a value still to be recorded."""
        origin = Given(dotted(path), is_default=path not in self.project.source.places)
        return Value(symbol, number, unit, label, origin)

    def refusal(self, path: KeyPath, message: str) -> InputError:
        return InputError(self.project.source.problem(path, message))


def in_direction(ledger: Ledger, direction: Direction) -> Ledger:
    return ledger.under(direction, Text("direction {direction}", direction=direction.upper()))


def in_combination(ledger: Ledger, name: str) -> Ledger:
    return ledger.under(name, Text("combination {name}", name=name))


def at_level(ledger: Ledger, level: int) -> Ledger:
    return ledger.under(f"levels.{level}", Text("level {level}", level=level))


def in_storey(ledger: Ledger, storey: int) -> Ledger:
    return ledger.under(f"storeys.{storey}", Text("storey {storey}", storey=storey))

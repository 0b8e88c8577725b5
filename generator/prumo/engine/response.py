"""What the stability and drift checks ask of a structural model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from prumo.engine.job import Direction
from prumo.trace.ledger import Ledger
from prumo.trace.text import Text
from prumo.trace.values import Value

State = Literal["ultimate", "service"]


@dataclass(frozen=True)
class Push:
    """One horizontal action: its factor, and its characteristic force on each level."""

    factor: Value
    forces: Mapping[int, Value]


@dataclass(frozen=True)
class Shape:
    """Points along each bar, (bars, stations, 3), and how far each moves."""

    name: Text
    points: NDArray[np.float64]
    movement: NDArray[np.float64]


@dataclass(frozen=True)
class Response:
    """First order. `forces` are by level from 1; `sways` include level 0 where it can move."""

    forces: Mapping[int, Value]
    sways: Mapping[int, Value]
    shape: Shape


class Model(Protocol):
    def rigidity(self, direction: Direction) -> Value:
        """Of the cantilever that sways as much at the top, with service stiffness."""

    def respond(self, ledger: Ledger, direction: Direction, state: State, pushes: Mapping[str, Push]) -> Response:
        """`pushes` are by action. The steps are written in `ledger`."""

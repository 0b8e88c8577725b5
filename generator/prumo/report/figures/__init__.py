"""Figures drawn from the results. Each is a function of the results and the language."""

from collections.abc import Callable

from matplotlib.figure import Figure

from prumo.report.figures.axonometric import axonometric, picture
from prumo.report.figures.canvas import inline_svg
from prumo.report.figures.elevations import elevations
from prumo.report.figures.plan import plan
from prumo.report.figures.sway import deformed_shapes, drift
from prumo.report.figures.wind import wind_forces, wind_plan

__all__ = ["BY_NAME", "inline_svg", "picture"]

BY_NAME: dict[str, Callable[..., Figure]] = {
    "plan": plan,
    "elevations": elevations,
    "axonometric": axonometric,
    "wind-plan": wind_plan,
    "wind": wind_forces,
    "deformed": deformed_shapes,
    "drift": drift,
}

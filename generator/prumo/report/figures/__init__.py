"""Figures drawn from the results. Each is a function of the results and the language."""

from collections.abc import Callable

from matplotlib.figure import Figure

from prumo.report.figures.axonometric import axonometric
from prumo.report.figures.canvas import inline_svg
from prumo.report.figures.coefficients import coefficients_on_plan, coefficients_on_section
from prumo.report.figures.comparison import comparison
from prumo.report.figures.concrete import column_schedule, column_section, interaction, moment_curvature
from prumo.report.figures.dynamics import dynamic_wind, governing, spectrum
from prumo.report.figures.elevations import elevations
from prumo.report.figures.frames import frame_diagram, frame_loads, frame_members, frame_shape
from prumo.report.figures.low_rise import low_rise_view, roof_plan, side_elevation
from prumo.report.figures.picture import picture
from prumo.report.figures.plan import plan, takedown
from prumo.report.figures.studies import study_curves, study_effects, study_front, study_map
from prumo.report.figures.survey import survey_bars, survey_map
from prumo.report.figures.sway import buckled_shape, deformed_shapes, drift, mode_shapes
from prumo.report.figures.utilisation import utilisation
from prumo.report.figures.wind import wind_forces, wind_plan

__all__ = ["BY_NAME", "inline_svg", "picture"]

BY_NAME: dict[str, Callable[..., Figure]] = {
    "plan": plan,
    "elevations": elevations,
    "axonometric": axonometric,
    "wind-plan": wind_plan,
    "wind": wind_forces,
    "deformed": deformed_shapes,
    "dynamic-wind": dynamic_wind,
    "spectrum": spectrum,
    "governing": governing,
    "drift": drift,
    "study-map": study_map,
    "study-curves": study_curves,
    "study-front": study_front,
    "study-effects": study_effects,
    "survey-bars": survey_bars,
    "survey-map": survey_map,
    "takedown": takedown,
    "buckled": buckled_shape,
    "modes": mode_shapes,
    "comparison": comparison,
    "frame": frame_members,
    "frame-loads": frame_loads,
    "frame-diagram": frame_diagram,
    "frame-shape": frame_shape,
    "roof-plan": roof_plan,
    "side": side_elevation,
    "low-rise": low_rise_view,
    "coefficients-plan": coefficients_on_plan,
    "coefficients-section": coefficients_on_section,
    "utilisation": utilisation,
    "column-section": column_section,
    "interaction": interaction,
    "moment-curvature": moment_curvature,
    "column-schedule": column_schedule,
}

"""Structural calculation reports under the Brazilian ABNT standards.

The names below are the whole public API. Every submodule is internal and may change.
"""

from prumo.api import Calculation, build, check, new, schema, serve
from prumo.errors import InputError, Problem
from prumo.version import __version__
from prumo.website.build import ProjectBuild, SiteBuild

__all__ = [
    "Calculation",
    "InputError",
    "Problem",
    "ProjectBuild",
    "SiteBuild",
    "__version__",
    "build",
    "check",
    "new",
    "schema",
    "serve",
]

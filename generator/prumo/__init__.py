"""Structural calculation reports under the Brazilian ABNT standards.

The names below are the whole public API. Every submodule is internal and may change.
"""

from prumo.api import Calculation, build, check, diff, issue, new, publish, schema, serve, sign, verify
from prumo.archive.records import Change, Changes, Signature, Signing, Verification
from prumo.errors import InputError, Problem
from prumo.version import __version__
from prumo.website.build import ProjectBuild, SiteBuild

__all__ = [
    "Calculation",
    "Change",
    "Changes",
    "InputError",
    "Problem",
    "ProjectBuild",
    "Signature",
    "Signing",
    "SiteBuild",
    "Verification",
    "__version__",
    "build",
    "check",
    "diff",
    "issue",
    "new",
    "publish",
    "schema",
    "serve",
    "sign",
    "verify",
]

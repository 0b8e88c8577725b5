"""Finds templates, the project's own first, and runs them in a sandbox."""

import operator
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

from jinja2 import (
    ChoiceLoader,
    FileSystemLoader,
    FunctionLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.runtime import LoopContext, Macro
from jinja2.sandbox import SandboxedEnvironment

from prumo.errors import InputError, Problem
from prumo.project.files import files_in, read_text
from prumo.report.maths import symbol_html
from prumo.report.phrases import Phrases
from prumo.resources import TEMPLATES
from prumo.trace.text import range_list
from prumo.version import __version__


class Theme(SandboxedEnvironment):
    """`folders` hold overrides, the strongest first. `prumo/NAME` is always the built-in template."""

    def __init__(self, folders: Sequence[Path], phrases: Phrases) -> None:
        self._folders = folders
        self._own = {
            path.relative_to(folder).as_posix(): path for folder in reversed(folders) for path in files_in(folder)
        }
        built_in = FileSystemLoader(TEMPLATES)
        loader = ChoiceLoader([FunctionLoader(self._read_own), PrefixLoader({"prumo": built_in}), built_in])
        super().__init__(
            loader=loader,
            extensions=["jinja2.ext.do"],
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self.filters["under"] = lambda name, prefix: f"{prefix}.{name}"
        self.filters |= {"symbol": symbol_html, "say": phrases.say}
        self.tests["contains"] = operator.contains
        self.globals |= {
            "_": phrases.gettext,
            "say": phrases.say,
            "label": phrases.label,
            "quantity": phrases.quantity,
            "ratio": phrases.ratio,
            "measure": phrases.alike,
            "percent": phrases.percent,
            "ranges": range_list,
            "symbol": symbol_html,
            "date": phrases.language.date,
            "language": phrases.language.tag,
            "version": __version__,
            "issue": None,
        }

    def _read_own(self, name: str) -> tuple[str, str, None] | None:
        return (read_text(self._own[name]), str(self._own[name]), None) if name in self._own else None

    def own_templates(self) -> list[Path]:
        return list(self._own.values())

    def own_css(self) -> str:
        """Every stylesheet of the overrides, the strongest last."""
        sheets = (path for folder in reversed(self._folders) for path in files_in(folder) if path.suffix == ".css")
        return "\n".join(map(read_text, sheets))

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Templates read the results, but call nothing on them: a path or an array could reach the disk."""
        is_plain = isinstance(obj, str | Mapping | list | tuple | LoopContext) or isinstance(value, Macro)
        is_inert = is_plain or not (callable(value) or isinstance(value, PurePath))
        return is_inert and super().is_safe_attribute(obj, attr, value)

    def write(self, name: str, **context: object) -> str:
        with self._reporting_faults():
            return self.get_template(name).render(context)

    @contextmanager
    def _reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except TemplateSyntaxError as error:
            raise InputError(Problem(f"template error: {error.message}", error.filename or "", error.lineno)) from None
        except InputError:
            raise
        except Exception as error:
            own = set(map(str, self._own.values()))
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in own]
            if not frames:
                raise
            cause = f'there is no template "{error}".' if isinstance(error, TemplateNotFound) else error
            raise InputError(Problem(f"template error: {cause}", frames[-1].filename, frames[-1].lineno)) from None

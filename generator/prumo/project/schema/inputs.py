"""The whole of project.toml."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, Field, StrictInt

from prumo.errors import suggest
from prumo.project.schema.actions import OUT_OF_PLUMB, WIND, Action, ActionName, Combination
from prumo.project.schema.analysis import Analysis
from prumo.project.schema.building import Building
from prumo.project.schema.fields import Name
from prumo.project.schema.identity import Codes, Heading, Language, Revision, Signer
from prumo.project.schema.materials import Concrete, Section
from prumo.project.schema.wind import Wind
from prumo.project.toml_lines import KeyPath
from prumo.project.validation import Table

FORMAT = 1


def _known_format(version: int) -> int:
    if version != FORMAT:
        raise ValueError(f"this Prumo reads format {FORMAT}. A later format needs a later Prumo.")
    return version


class Inputs(Table):
    """A Prumo project. A bare number is in the unit given by `x-unit`; a string carries its own."""

    format: Annotated[StrictInt, AfterValidator(_known_format)]
    language: Language | None = None
    """Of the memorial. By default, that of site.toml, or pt-BR."""
    project: Heading
    engineer: Signer = Field(default_factory=Signer)
    reviewer: Signer | None = None
    revisions: tuple[Revision, ...] = ()
    codes: Codes
    materials: Mapping[Name, Concrete]
    sections: Mapping[Name, Section]
    building: Building
    actions: Annotated[Mapping[ActionName, Action], Field(min_length=1, max_length=30)]
    wind: Wind | None = None
    analysis: Analysis
    combinations: Annotated[Mapping[Name, Combination], Field(max_length=200)] = Field(default_factory=dict)
    """Taken as written. Ultimate ones are generated if none is written, and service ones likewise."""


def gaps(document: Mapping[str, Any]) -> Iterator[tuple[KeyPath, str]]:
    """What one table needs of another. It reads the document as written, which may have other faults."""

    def table(name: str) -> Mapping[str, Any]:
        entries = document.get(name)
        return entries if isinstance(entries, dict) else {}

    for user, code, example in (("building", "concrete", "NBR 6118:2026"), ("wind", "wind", "NBR 6123:2023")):
        if user in document and "codes" in document and code not in table("codes"):
            yield ("codes", code), f'[{user}] needs the edition of its standard, as in {code} = "{example}".'

    known = [*table("actions"), WIND, OUT_OF_PLUMB, "kind"]
    for name, factors in table("combinations").items():
        for action in factors if isinstance(factors, dict) else ():
            if action not in known:
                yield ("combinations", name, action), f"there is no such action. {suggest(action, known)}"
            elif action == WIND and WIND not in document:
                yield ("combinations", name, action), "the project has no [wind] table."

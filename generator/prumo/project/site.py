"""site.toml: what the projects of one folder share."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Field, StrictStr

from prumo.errors import InputError
from prumo.project.files import SITE_FILE, files_in
from prumo.project.schema.identity import Language
from prumo.project.source import Source, read_source
from prumo.project.validation import Table, validate


def _web_address(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s\"'<>]+", url):
        raise ValueError("should be an address that starts with https://.")
    return url.rstrip("/") + "/"


def _forward(path: str) -> str:
    return path.replace("\\", "/")


class Site(Table):
    title: StrictStr = ""
    office: StrictStr = ""
    logo: Annotated[StrictStr, AfterValidator(_forward)] = ""
    """A picture in the assets folder beside site.toml, as in "assets/logo.svg"."""
    base_url: Annotated[StrictStr, AfterValidator(_web_address)] = ""
    """Where the site is published. The PDF links to annexes there."""
    language: Language = "pt-BR"
    """Of the index, and of each memorial that names none."""
    defaults: Mapping[str, Any] = Field(default_factory=dict)
    """Any tables of project.toml. A project's own keys win."""


def load_site(folder: Path) -> tuple[Site, Source]:
    source = read_source(folder / SITE_FILE)
    site = validate(Site, source)
    if site.logo and folder / site.logo not in files_in(folder / "assets"):
        message = f'there is no "{site.logo}". The logo goes in the assets folder beside {SITE_FILE}.'
        raise InputError(source.problem(("logo",), message))
    return site, source

"""What the cover says: the job, its signers, its revisions and its standards."""

import datetime
import re
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, Strict, StrictBool, StrictStr

from prumo.project.validation import Table

Language = Literal["pt-BR", "en"]


def day_first(given: object) -> object:
    if not isinstance(given, str) or not (
        found := re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})|(\d{4})-(\d\d)-(\d\d)", given.strip())
    ):
        return given
    try:
        return datetime.date(*map(int, found.group(3, 2, 1) if found[1] else found.group(4, 5, 6)))
    except ValueError:
        raise ValueError(f'"{given}" is not a date. With slashes, the day comes first: 31/03/2026.') from None


Date = Annotated[datetime.date, Strict(), BeforeValidator(day_first)]


class Heading(Table):
    title: Annotated[StrictStr, Field(min_length=1, max_length=200)]
    client: StrictStr = ""
    site: StrictStr = ""
    """The address of the works."""
    office: StrictStr = ""
    """By default, the office in site.toml."""
    revision: StrictStr = ""
    """By default, the last of [[revisions]], or R00."""
    date: Date | None = None
    """By default, that of the revision. Never today's, so that a build can be repeated."""
    language: Language | None = None
    """The same as `language` at the top of the file."""


class Signer(Table):
    name: StrictStr = ""
    registration: StrictStr = ""
    """The CREA number."""
    art: StrictStr = ""


class Revision(Table):
    name: StrictStr
    date: Date | None = None
    description: StrictStr = ""


class Publish(Table):
    private: StrictBool = False
    """Keeps the project out of all that `prumo publish` sends."""
    inputs: StrictBool = False
    """Puts the input files on the site. An issued PDF carries them in any case."""


class Codes(Table):
    """The edition of each standard. There is no default."""

    concrete: Literal["NBR 6118:2014", "NBR 6118:2023", "NBR 6118:2026"] | None = None
    steel: Literal["NBR 8800:2008", "NBR 8800:2024"] | None = None
    loads: Literal["NBR 6120:2019"] | None = None
    """Needed for loads taken from its tables."""
    actions: Literal["NBR 8681:2003", "NBR 8681:2025"] | None = None
    """Needed for its load factors on a concrete structure."""
    wind: Literal["NBR 6123:1988", "NBR 6123:2023"] | None = None
    seismic: Literal["NBR 15421:2006", "NBR 15421:2023"] | None = None

    @property
    def editions(self) -> dict[str, str]:
        """From "NBR 6118" to "NBR 6118:2014"."""
        return {edition.partition(":")[0]: edition for _, edition in self if edition}

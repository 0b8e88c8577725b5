"""Words, numbers and dates in the memorial's language."""

import datetime
from decimal import Decimal
from functools import cache

from babel import Locale
from babel.dates import format_date
from babel.lists import format_list
from babel.messages.pofile import read_po

from prumo.resources import TEMPLATES


class Language:
    def __init__(self, tag: str) -> None:
        self.tag = tag
        self._locale = Locale.parse(tag, sep="-")
        symbols = self._locale.number_symbols["latn"]
        self.decimal_mark: str = symbols["decimal"]
        self._marks = str.maketrans({".": self.decimal_mark, ",": symbols["group"], "-": "−"})
        self._messages: dict[str, str] = {}
        catalogue = TEMPLATES / "translations" / f"{self._locale}.po"
        if catalogue.exists():
            with catalogue.open("rb") as file:
                self._messages = {str(entry.id): str(entry.string) for entry in read_po(file) if entry.string}

    def translate(self, message: str) -> str:
        return self._messages.get(message, message)

    def number(self, number: Decimal) -> str:
        return f"{number:,f}".translate(self._marks)

    def date(self, day: datetime.date | None) -> str:
        return format_date(day, "long", self._locale) if day else ""

    def listing(self, items: list[str]) -> str:
        return format_list(items, locale=self._locale)


@cache
def language(tag: str) -> Language:
    return Language(tag)

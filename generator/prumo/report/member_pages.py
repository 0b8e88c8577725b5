"""The full check of every member that the PDF only lists. These pages are on the site alone."""

from dataclasses import dataclass

from markupsafe import Markup

from prumo.engine.results import Results
from prumo.report.outline import Section
from prumo.report.phrases import Phrases, slug
from prumo.report.theme import Theme
from prumo.report.writer import Writer
from prumo.trace.text import Text

_ON_A_PAGE = 25


@dataclass(frozen=True)
class MemberPages:
    results: Results
    theme: Theme
    phrases: Phrases
    writer: Writer
    pages: list[tuple[Section, Markup]]

    def write(self, section: str) -> str:
        """Called from the chapter, so that the appendix accounts for these pages' symbols and clauses."""
        assert self.results.steel
        group = self.results.steel.groups[section]
        rows = [row for row in group.rows if row.names[0] not in group.worked]
        for start in range(0, len(rows), _ON_A_PAGE):
            checks = [
                (row, Markup().join(map(self.writer.unnumbered_step, group.steps_of(row).values())))
                for row in rows[start : start + _ON_A_PAGE]
            ]
            page, count = start // _ON_A_PAGE + 1, -(-len(rows) // _ON_A_PAGE)
            title = Text("Members of section {name} ({page}/{count})", name=section, page=page, count=count)
            heading = Section(f"members-{len(self.pages) + 1}-{slug(section)}", "", self.phrases.say(title))
            self.pages.append((heading, Markup(self.theme.write("member-checks.html", checks=checks))))
        return ""

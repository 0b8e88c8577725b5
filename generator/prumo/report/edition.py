"""Which revision a memorial is, and whether it is a draft."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from operator import attrgetter

from prumo.project.load import Project
from prumo.project.schema.identity import Revision


@dataclass(frozen=True)
class Issue:
    """`reason` is why it is issued although not every check passes. `earlier` were issued before it."""

    name: str
    time: datetime
    reason: str
    earlier: Sequence[Revision] = ()


def current_revision(project: Project, issue: Issue | None) -> Revision:
    heading, listed = project.inputs.project, project.inputs.revisions
    written = heading.revision or (listed[-1].name if listed else "R00")
    name = issue.name if issue else written
    revision = next((each for each in listed if each.name == name), Revision(name=name))
    day = (heading.date if name == written else None) or revision.date
    return revision.model_copy(update={"date": day or (issue and issue.time.astimezone().date())})


@dataclass(frozen=True)
class Listed:
    """An issued revision, as the site lists it. One that is not intact has no `hash`."""

    name: str
    issued: date | None = None
    signers: Sequence[tuple[str, date | None]] = ()
    hash: str = ""
    is_ok: bool = False


@dataclass(frozen=True)
class History:
    """`has_moved_on` is whether the working copy differs from the last intact revision."""

    revisions: Sequence[Listed] = ()
    has_moved_on: bool = False

    @property
    def last(self) -> Listed | None:
        return next((each for each in reversed(self.revisions) if each.hash), None)


def revision_table(project: Project, issue: Issue | None) -> list[Revision]:
    """Those that the project lists, any others that were issued before, and this one."""
    current, rows = current_revision(project, issue), {each.name: each for each in (issue.earlier if issue else ())}
    for each in project.inputs.revisions:
        rows[each.name] = each.model_copy(update={"date": each.date or rows.get(each.name, each).date})
    others = [each for each in rows.values() if each.name != current.name]
    return [*(sorted(others, key=attrgetter("date")) if all(each.date for each in others) else others), current]

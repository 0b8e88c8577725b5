"""What a build says."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from typing import Any

from prumo.errors import InputError
from prumo.website.build import Progress, SiteBuild

FAILED, REFUSED = 1, 2


@contextmanager
def progress_bars() -> Iterator[Callable[[str], Progress]]:
    """Yields a maker of named bars. They are drawn only once there is work to show."""
    with ExitStack() as stack:
        tasks: dict[str, Any] = {}

        @cache
        def display() -> Any:
            from rich import console, progress

            columns = ("{task.description}", progress.BarColumn(), progress.MofNCompleteColumn())
            # With no thread of its own to redraw it, worker processes can be forked safely.
            bars = progress.Progress(*columns, console=console.Console(stderr=True), auto_refresh=False)
            return stack.enter_context(bars)

        def update(name: str, total: int, done: int) -> None:
            if name not in tasks:
                tasks[name] = display().add_task(name)
            display().update(tasks[name], total=total, completed=done, refresh=True)

        yield lambda name: partial(update, name)


def print_build(site: SiteBuild | InputError) -> None:
    if isinstance(site, InputError):
        print(site, file=sys.stderr)
        return
    for project in site.projects:
        remark = "" if project.is_ok or project.status == "broken" else " (not every check passes)"
        print(f"{project.status:<9} {project.name}{remark}", flush=True)
    problems = dict.fromkeys(problem for project in site.projects for problem in project.problems)
    for message in (*problems, *site.notices):
        print(message, file=sys.stderr)

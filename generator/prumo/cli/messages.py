"""What a build says."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from prumo.errors import InputError
from prumo.website.build import Progress, SiteBuild


@contextmanager
def progress_bar(task: str = "Building") -> Iterator[Progress]:
    """Drawn only once there is work to show."""
    with ExitStack() as stack:
        bars: list[Any] = []

        def update(total: int, done: int) -> None:
            from rich import console, progress

            if not bars:
                columns = (task, progress.BarColumn(), progress.MofNCompleteColumn())
                # With no thread of its own to redraw it, worker processes can be forked safely.
                bar = progress.Progress(*columns, console=console.Console(stderr=True), auto_refresh=False)
                bars.extend([stack.enter_context(bar), bar.add_task("", total=total)])
            bars[0].update(bars[1], total=total, completed=done, refresh=True)

        yield update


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

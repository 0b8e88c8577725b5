"""Where the variants of a study are calculated."""

import os
from collections.abc import Callable
from dataclasses import dataclass


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Windows waits on at most 61 processes.
    return min(cores, 61)


def _silent(total: int, done: int) -> None:
    pass


@dataclass(frozen=True)
class Workforce:
    """`jobs` is one per core by default. `progress` is told how many variants there are, and how many are done."""

    jobs: int | None = None
    scheduler: str | None = None
    progress: Callable[[int, int], None] = _silent

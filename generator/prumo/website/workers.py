"""Makes several memorials at once, so that one which fails does not stop the rest."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from prumo.engine.workforce import Workforce, usable_cores
from prumo.errors import InputError, Problem

if TYPE_CHECKING:
    from prumo.website.memorial import Memorial


def make_all(
    folders: Mapping[str, Path], wants_pdf: bool, workforce: Workforce
) -> Iterator[tuple[str, Memorial | InputError]]:
    """In the order in which they finish."""
    workers = min(workforce.jobs or usable_cores(), len(folders), 61)
    if workers <= 1:
        for name, folder in folders.items():
            yield name, _attempt(folder, name, wants_pdf, workforce)
        return

    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    pool = ProcessPoolExecutor(workers)
    try:
        names = {pool.submit(_attempt, folder, name, wants_pdf, workforce): name for name, folder in folders.items()}
        for future in as_completed(names):
            name = names.pop(future)
            try:
                yield name, future.result()
            except BrokenExecutor:
                message = "a worker process was killed, perhaps for lack of memory. Try again with --jobs 1."
                yield name, InputError(Problem(message, str(folders[name])))
    finally:
        pool.shutdown(cancel_futures=True)


def _attempt(folder: Path, name: str, wants_pdf: bool, workforce: Workforce) -> Memorial | InputError:
    from prumo.website.memorial import make_memorial

    try:
        return make_memorial(folder, name, wants_pdf, workforce)
    except InputError as error:
        return error
    except Exception as error:
        return InputError(Problem(f"a fault in Prumo itself stopped this project: {error!r}", str(folder)))

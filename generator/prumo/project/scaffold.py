"""Starts a project folder."""

import shutil
from pathlib import Path

from prumo.errors import InputError, Problem, suggest
from prumo.project.files import PROJECT_FILE
from prumo.resources import EXAMPLES, TEMPLATES


def start_project(folder: Path, example: str | None) -> None:
    examples = sorted(path.parent.name for path in EXAMPLES.glob(f"*/{PROJECT_FILE}"))
    if example is not None and example not in examples:
        raise InputError(Problem(f'there is no example "{example}". {suggest(example, examples)}'))
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(Problem("already exists and is not an empty folder. Choose another name.", str(folder)))
    origin = EXAMPLES / example if example else TEMPLATES / "starter"
    try:
        # File by file, so that the copy is writable even where the installed package is not.
        for path in sorted(origin.rglob("*.*")):
            copy = folder / path.relative_to(origin)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}.", str(folder))) from None

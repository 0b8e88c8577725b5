"""A project's issued/ folder. A revision appears there whole or not at all, and its PDF only ever grows."""

import math
import os
import re
import shutil
import time
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from prumo.archive.manifest import CHECKSUM, MANIFEST, PDF, read_manifest
from prumo.errors import InputError, Problem, suggest
from prumo.project.files import ISSUED, PROJECT_FILE, digest, read_bytes

_NAME = re.compile(r"(?!(?i:con|prn|aux|nul|com\d|lpt\d)\b)[A-Za-z0-9]([A-Za-z0-9._-]{0,28}[A-Za-z0-9])?")
_PARTIAL, _ABANDONED_AFTER = ".partial-", 86_400


def issued_at(revision: Path) -> datetime | None:
    """None if its manifest is damaged."""
    with suppress(InputError):
        if manifest := read_manifest(read_bytes(revision / MANIFEST), ""):
            return manifest.issued
    return None


def revisions_of(project: Path) -> list[Path]:
    """From the first issued to the last. A damaged one comes last, so that no earlier one is taken for it."""

    def when(folder: Path) -> tuple[float, str]:
        return moment.timestamp() if (moment := issued_at(folder)) else math.inf, folder.name

    folders = (project / ISSUED).glob("[!.]*") if not (project / ISSUED).is_symlink() else ()
    return sorted((each for each in folders if each.is_dir() and not each.is_symlink()), key=when)


def is_project(path: Path) -> bool:
    return (path / PROJECT_FILE).is_file()


def revision_in(project: Path, name: str | None) -> Path:
    """By default, the last."""
    folders = {each.name: each for each in revisions_of(project)}
    if not folders:
        raise InputError(Problem("has no issued revision. To make one, run: prumo issue", str(project)))
    if name and name not in folders:
        raise InputError(Problem(f'has no issued revision "{name}". {suggest(name, folders)}', str(project)))
    return folders[name or list(folders)[-1]]


def located(path: Path, name: str | None) -> Path:
    """A revision's folder or PDF, from either of those or from its project."""
    if name and not is_project(path):
        raise InputError(Problem("is not a project, so it takes no --revision.", str(path)))
    return revision_in(path, name) if is_project(path) else path


def place_for(project: Path, name: str) -> Path:
    if not _NAME.fullmatch(name):
        message = f'"{name}" cannot name a revision\'s folder. Use letters, digits, "." and "-", as in R00.'
        raise InputError(Problem(message, "--revision"))
    # Windows and macOS would take r00 for R00.
    if taken := [each for each in (project / ISSUED).glob("*") if each.name.casefold() == name.casefold()]:
        raise InputError(Problem("is issued, and is never overwritten. Choose another --revision.", str(taken[0])))
    return project / ISSUED / name


def checksum(*pdfs: bytes) -> bytes:
    """As `sha256sum` writes it."""
    return "".join(f"{digest(pdf)}  {PDF}\n" for pdf in pdfs).encode()


def write_revision(folder: Path, files: Mapping[str, bytes]) -> None:
    issued, was_there = folder.parent, folder.parent.exists()
    try:
        with _staging(issued) as partial:
            for name, data in files.items():
                _write(partial / name, data)
            place_for(issued.parent, folder.name)
            partial.rename(folder)
    finally:
        if not was_there:
            with suppress(OSError):
                issued.rmdir()
    # Git on Windows would otherwise change line ends, and with them every hash.
    with suppress(OSError), (issued / ".gitattributes").open("xb") as file:
        file.write(b"* -text\n")


def replace_pdf(pdf: Path, old: bytes, new: bytes, has_checksum: bool) -> None:
    """At any moment the checksum file lists the PDF that is there."""
    steps = (
        [(CHECKSUM, checksum(old, new)), (PDF, new), (CHECKSUM, checksum(new))] if has_checksum else [(pdf.name, new)]
    )
    with _staging(pdf.resolve().parents[has_checksum]) as partial:
        for index, (_, data) in enumerate(steps):
            _write(partial / str(index), data)
        if read_bytes(pdf) != old:
            raise InputError(Problem("was changed by someone else meanwhile. Sign it again.", str(pdf)))
        for index, (name, _) in enumerate(steps):
            (partial / str(index)).replace(pdf.with_name(name))


@contextmanager
def _staging(parent: Path) -> Iterator[Path]:
    partial = parent / f"{_PARTIAL}{uuid.uuid4().hex}"
    try:
        for stale in parent.glob(_PARTIAL + "[0-9a-f]" * 32):
            if time.time() - stale.stat().st_mtime > _ABANDONED_AFTER:
                shutil.rmtree(stale, ignore_errors=True)
        partial.mkdir(parents=True)
        yield partial
    except OSError as error:
        raise InputError(Problem(f"cannot be written: {error.strerror}.", str(parent))) from None
    finally:
        shutil.rmtree(partial, ignore_errors=True)


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())

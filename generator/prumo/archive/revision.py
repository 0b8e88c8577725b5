"""Opens an issued revision, as a folder or as its PDF alone, and finds whether it is intact."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from prumo.archive.changes import Snapshot
from prumo.archive.manifest import CHECKSUM, INPUTS, MANIFEST, PDF, RESULTS
from prumo.archive.sealed import Sealed, open_pdf
from prumo.archive.store import checksum
from prumo.errors import InputError, Problem
from prumo.project.files import ISSUED, digest, read_bytes

# What a file manager leaves in any folder that it shows.
_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Revision:
    pdf: Path
    data: bytes
    sealed: Sealed
    faults: tuple[str, ...]

    @property
    def snapshot(self) -> Snapshot:
        """From the PDF's attachments."""
        files, manifest = self.sealed.files, self.sealed.manifest
        inputs = {name.removeprefix(INPUTS): data for name, data in files.items() if name.startswith(INPUTS)}
        return Snapshot.of_json(manifest.revision if manifest else "", inputs, files[RESULTS], str(self.pdf))

    def require_intact(self) -> "Revision":
        if self.faults:
            raise InputError(*(Problem(f"is not intact: {fault}.", str(self.pdf.parent)) for fault in self.faults))
        return self


def open_revision(path: Path, is_thorough: bool = True) -> Revision:
    if not path.is_dir():
        sealed = open_pdf(data := read_bytes(path), str(path), is_thorough)
        return Revision(path, data, sealed, tuple(sealed.faults))
    if not any((path / name).exists() for name in (PDF, MANIFEST, CHECKSUM)):
        raise InputError(Problem(f"is neither a project nor an issued revision, such as {ISSUED}/R00.", str(path)))
    if not (path / PDF).is_file() or (path / PDF).is_symlink():
        return Revision(path / PDF, b"", Sealed(), (f"{PDF} is missing",))
    sealed = open_pdf(data := read_bytes(path / PDF), str(path), is_thorough)
    return Revision(path / PDF, data, sealed, (*sealed.faults, *_faults_of_folder(path, data, sealed)))


def stored_files(folder: Path) -> dict[str, Path]:
    """macOS may hand back a name with its accents taken apart."""
    paths = (path for path in sorted(folder.rglob("*")) if path.is_symlink() or not path.is_dir())
    return {unicodedata.normalize("NFC", path.relative_to(folder).as_posix()): path for path in paths}


def _faults_of_folder(folder: Path, pdf: bytes, sealed: Sealed) -> Iterator[str]:
    if not (sealed.manifest and sealed.files):
        return
    named = folder.resolve()
    if named.parent.name == ISSUED and named.name != sealed.manifest.revision:
        yield f"the folder is named {named.name}, but holds revision {sealed.manifest.revision}"
    expected = {**sealed.manifest.files, MANIFEST: digest(sealed.files[MANIFEST]), PDF: digest(pdf), CHECKSUM: ""}
    found = stored_files(folder)
    yield from (f"{name} is missing" for name in expected if name not in found)
    for name, path in found.items():
        if name not in expected:
            yield from [f"{name} was added"] * (path.name not in _LITTER)
        elif path.is_symlink() or not path.is_file():
            yield f"{name} is not a plain file"
        elif name == CHECKSUM:
            listed = read_bytes(path)
            if checksum(pdf) not in listed or not re.fullmatch(rb"([0-9a-f]{64}  memorial\.pdf\n){1,2}", listed):
                yield f"{PDF} is not the file that {CHECKSUM} records, and may have lost a signature"
        elif digest(read_bytes(path)) != expected[name]:
            yield f"{name} was changed"

"""The one place where a user's file becomes text."""

import codecs
import hashlib
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from prumo.errors import InputError, Problem

PROJECT_FILE = "project.toml"
OVERRIDES_FILE = "overrides.toml"
EXPECTED_FILE = "expected.toml"
SITE_FILE = "site.toml"
ISSUED = "issued"

_LARGEST_TEXT = 5_000_000
# In PEM, or the start of any PKCS#12 file.
_PRIVATE_KEY = re.compile(rb"-----BEGIN [A-Z ]*PRIVATE KEY|\A0(?:\x80|\x82..)\x02\x01\x030", re.DOTALL)


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", str(path))) from None


def read_text(path: Path) -> str:
    data = read_bytes(path)
    if len(data) > _LARGEST_TEXT:
        raise InputError(Problem(f"is over the limit of {_LARGEST_TEXT // 10**6} MB for a text file.", str(path)))
    if (text := decoded(data)) is None:
        raise InputError(Problem("is not text in an encoding that Prumo knows. Save it as UTF-8.", str(path)))
    return text


def decoded(data: bytes) -> str | None:
    """UTF-8, UTF-16 or Windows' code page, with any line ends."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_wide else ("utf-8-sig", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n")
    return None


def stray_keys(folder: Path) -> Iterator[Problem]:
    """Inputs are copied to the site and into issued revisions, where a private key must never go."""
    for path in input_files(folder).values():
        if path.suffix.lower() in (".p12", ".pfx", ".key") or _PRIVATE_KEY.search(read_bytes(path)):
            yield Problem("looks like a private key, and would be published. Keep it outside the project.", str(path))


def files_in(folder: Path) -> Iterator[Path]:
    """In a fixed order, without hidden files, editors' backups or links that lead out of the folder."""
    for path in sorted(folder.rglob("*"), key=Path.as_posix):
        is_hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        if path.is_file() and not is_hidden and not path.name.endswith("~") and is_inside(path, folder):
            yield path


def is_inside(path: Path, folder: Path) -> bool:
    return path.resolve().is_relative_to(folder.parent.resolve() / folder.name)


def site_folder(project_folder: Path) -> Path:
    """The folder whose site.toml and templates apply to a project."""
    is_named = project_folder.name not in ("", "..")
    return project_folder.parent if is_named else project_folder / ".."


def shared_files(folder: Path) -> dict[str, Path]:
    """What the projects of a folder have in common."""
    return _named(folder, [folder / SITE_FILE], ("templates", "assets"))


def input_files(folder: Path) -> dict[str, Path]:
    """All that a project's memorial is made from, by the name that the memorial gives it."""
    documents = [folder / name for name in (PROJECT_FILE, OVERRIDES_FILE, EXPECTED_FILE)]
    own = _named(folder, [*documents, *_storey_files(folder)], ("text", "templates", "assets"))
    return own | {f"../{name}": path for name, path in shared_files(site_folder(folder)).items()}


def _storey_files(folder: Path) -> list[Path]:
    """Whatever is wrong with these is reported when the project is loaded."""
    try:
        tables = tomllib.loads(read_text(folder / PROJECT_FILE))["storey_tables"].values()
        paths = [folder / table["file"] for table in tables if "file" in table]
        return [
            path for path in paths if path.resolve().is_relative_to(folder.resolve()) and path.is_relative_to(folder)
        ]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, OSError):
        return []


def _named(folder: Path, documents: list[Path], subfolders: tuple[str, ...]) -> dict[str, Path]:
    paths = [*documents, *(path for name in subfolders for path in files_in(folder / name))]
    return {path.relative_to(folder).as_posix(): path for path in paths if path.is_file()}

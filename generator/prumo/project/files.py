"""The one place where a user's file becomes text."""

import codecs
import hashlib
import os
import re
import stat
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from prumo.errors import InputError, Problem
from prumo.project.mending import mended, too_deep

PROJECT_FILE = "project.toml"
OVERRIDES_FILE = "overrides.toml"
EXPECTED_FILE = "expected.toml"
SITE_FILE = "site.toml"
ISSUED = "issued"

_LARGEST_TEXT, _LARGEST_FILE, _MOST_FILES = 5_000_000, 300_000_000, 5000


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def read_bytes(path: Path, largest: int = _LARGEST_FILE) -> bytes:
    try:
        if (status := path.stat()).st_size > largest:
            raise InputError(Problem(f"is over the limit of {largest / 10**6:g} MB for such a file.", str(path)))
        # A pipe or a device would never end.
        if not stat.S_ISREG(status.st_mode):
            raise InputError(Problem("is not a plain file.", str(path)))
        return path.read_bytes()
    except OSError as error:
        raise InputError(Problem(f"cannot be read: {error.strerror}.", str(path))) from None


def read_text(path: Path, largest: int = _LARGEST_TEXT) -> str:
    if (text := decoded(read_bytes(path, largest))) is None:
        raise InputError(Problem("is not text in an encoding that Prumo knows. Save it as UTF-8.", str(path)))
    return text


def decoded(data: bytes) -> str | None:
    """UTF-8, UTF-16 or Windows' code page, with any line ends."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif unmarked := re.match(rb"([^\0]\0){4}|(\0[^\0]){4}", data):
        encodings = ["utf-16-le" if unmarked[1] else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    return None


def readable(name: str) -> str:
    """A file's name as text. A zip from Windows may leave it in a code page, and macOS takes its accents apart."""
    return decoded(data := os.fsencode(name)) or data.decode("latin-1")


def refuse_unsafe_inputs(folder: Path) -> None:
    """Inputs are copied to the site and into issued revisions. No private key may go there, nor another's file."""
    files = input_files(folder)
    if len(files) > _MOST_FILES or sum(path.stat().st_size for path in files.values()) > _LARGEST_FILE:
        message = f"its inputs are over the limit of {_MOST_FILES} files, or of {_LARGEST_FILE // 10**6} MB."
        raise InputError(Problem(message, str(folder)))
    for name, path in files.items():
        if not path.resolve().is_relative_to((site_folder(folder) if name.startswith("../") else folder).resolve()):
            raise InputError(Problem("is a link that leads out of its folder. Put a copy in its place.", str(path)))
        if path.suffix.lower() in (".p12", ".pfx", ".key") or _holds_a_key(read_bytes(path)):
            message = "looks like a private key, and would be published. Keep it outside the project."
            raise InputError(Problem(message, str(path)))


def _holds_a_key(data: bytes) -> bool:
    """In PEM; in DER, as PKCS#12, #8, #1 or SEC 1; or by its name in a zip file."""
    in_der = re.match(rb"0(?:[\x20-\x80]|\x81.|\x82..)\x02\x01(?:\x030|\x00[0\x02]|\x01\x04)", data, re.DOTALL)
    in_zip = data.startswith(b"PK") and re.search(rb"(?i)[\w -]{3}\.(p12|pfx)(PK|UT|\n\0)", data)
    return b"PRIVATE KEY-----" in data or bool(in_der or in_zip)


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
    names = list[str]()
    for document in (site_folder(folder) / SITE_FILE, folder / PROJECT_FILE):
        with suppress(InputError, ValueError, RecursionError):
            if "storey_tables" in (text := read_text(document)).lower() and not too_deep(text):
                names += _file_keys(tomllib.loads(mended(text)))
    return [path for name in names if (path := named_file(folder, name))]


def _file_keys(table: dict[str, object]) -> Iterator[str]:
    for key, item in table.items():
        if isinstance(item, dict):
            yield from _file_keys(item)
        elif key.lower() == "file" and isinstance(item, str):
            yield item


def named_file(folder: Path, name: str) -> Path | None:
    """A file in a project's folder, whichever way its path leans."""
    for form in ("NFC", "NFD"):
        parts = PureWindowsPath(unicodedata.normalize(form, name))
        with suppress(OSError, ValueError):
            path = folder.joinpath(*parts.parts)
            is_plain = not parts.anchor and ".." not in parts.parts
            if is_plain and path.is_file() and path.resolve().is_relative_to(folder.resolve()):
                return path
    return None


def _named(folder: Path, documents: list[Path], subfolders: tuple[str, ...]) -> dict[str, Path]:
    paths = [*documents, *(path for name in subfolders for path in files_in(folder / name))]
    return {readable(path.relative_to(folder).as_posix()): path for path in paths if path.is_file()}

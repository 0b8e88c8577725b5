"""Tells whether a project's pages would come out the same, without making them."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from prumo.project.files import digest, read_bytes
from prumo.resources import PACKAGE, TEMPLATES
from prumo.software import library_versions


def of_software() -> str:
    """Prumo's code and theme, and the libraries that shape a page."""
    files = {
        f"{folder.name}/{path.relative_to(folder).as_posix()}": path
        for folder in (PACKAGE, TEMPLATES)
        for path in folder.rglob("*")
        if path.is_file() and not {"__pycache__", "_data"} & set(path.relative_to(folder).parts)
    }
    return of_files(files, library_versions().values())


def of_files(files: Mapping[str, Path], also: Iterable[str]) -> str:
    lines = [*also, *(f"{name} {digest(read_bytes(path))}" for name, path in sorted(files.items()))]
    return digest("\n".join(lines).encode(errors="backslashreplace"))

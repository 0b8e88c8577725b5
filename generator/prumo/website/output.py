"""The output folder. A manifest lists what Prumo made there, and nothing else is ever changed or removed."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from prumo.errors import InputError, Problem
from prumo.project.files import digest
from prumo.resources import STATIC

MANIFEST = ".prumo.json"
# The one part of a published copy. No folder can have this name.
PUBLISHED = "/"
_PARTIAL = ".prumo-partial"


@dataclass
class Part:
    """One project's pages, or the site's own. `files` maps each path under the output folder to its hash."""

    fingerprint: str = ""
    files: dict[str, str] = field(default_factory=dict)
    has_pdf: bool = False
    is_ok: bool = True
    card: str = ""
    language: str = ""
    is_private: bool = False
    shows_inputs: bool = False
    notices: list[str] = field(default_factory=list)


def write_whole(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are on disk."""
    partials = {path.with_name(path.name + _PARTIAL): path for path in files}
    try:
        for partial, data in zip(partials, files.values(), strict=True):
            partial.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(data)
        for partial, final in partials.items():
            partial.replace(final)
    finally:
        for partial in partials:
            with suppress(OSError):
                partial.unlink()


class Output:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            stored = json.loads((folder / MANIFEST).read_bytes())
            self.parts = {name: Part(**part) for name, part in stored.items()}
        except (OSError, ValueError, TypeError, AttributeError):
            self.parts = {}

    def is_current(self, name: str, fingerprint: str) -> bool:
        part = self.parts.get(name)
        if not part or part.fingerprint != fingerprint:
            return False
        return all(self._hash(path) == made for path, made in part.files.items())

    def replace(self, name: str, part: Part, files: Mapping[str, bytes]) -> None:
        """The old files stay until all the new ones are on disk."""
        old = self.parts.get(name, Part())
        part.files = {path: digest(data) for path, data in sorted(files.items())}
        on_disk = {path: self._hash(path) for path in files}
        changed = [path for path in files if on_disk[path] != part.files[path]]
        message = "is in the way, and Prumo did not make it. Move it, or build into another folder with --out."
        if foreign := [path for path in changed if on_disk[path] and path not in old.files]:
            raise InputError(*(Problem(message, str(self.folder / path)) for path in foreign))
        try:
            # Claimed first, so that a build which is killed halfway still knows these files next time.
            self._save({**self.parts, name: replace(old, fingerprint="", files=part.files | old.files)})
            self._write({path: files[path] for path in changed})
            self._remove({path: made for path, made in old.files.items() if path not in files})
            self.parts[name] = part
            self._save(self.parts)
        except OSError as error:
            raise InputError(
                Problem(f"cannot be written: {error.strerror}.", str(error.filename or self.folder))
            ) from None

    def publish(self, files: Mapping[str, bytes], only: str = "") -> None:
        """`only` names the project, where one alone is published."""
        if self.parts.keys() - {PUBLISHED}:
            message = "holds a built site, which may have private projects. Publish to another folder."
            raise InputError(Problem(message, str(self.folder)))
        withdrawn = {path: made for path, made in self.parts.get(PUBLISHED, Part()).files.items() if path not in files}
        if only and (others := {path.partition("/")[0] for path in withdrawn if "/" in path} - {only, STATIC}):
            message = (
                f"this would withdraw {', '.join(sorted(others))}. Publish the folder that holds all the projects."
            )
            raise InputError(Problem(message, only))
        if edited := [path for path, made in withdrawn.items() if self._hash(path) not in (None, made)]:
            message = "is no longer to be published, but was edited there. Remove it, and publish again."
            raise InputError(*(Problem(message, path) for path in edited))
        self.replace(PUBLISHED, Part(), files)
        if left := [path for path in withdrawn if self._hash(path)]:
            raise InputError(*(Problem("is still published, as it could not be removed.", path) for path in left))

    def drop(self, name: str) -> None:
        self._remove(self.parts.pop(name).files)
        self._save(self.parts)

    def _hash(self, path: str) -> str | None:
        try:
            return digest((self.folder / path).read_bytes())
        except OSError:
            return None

    def _write(self, files: Mapping[str, bytes]) -> None:
        write_whole({self.folder / path: data for path, data in files.items()})

    def _remove(self, files: Mapping[str, str]) -> None:
        """A file that has been edited since is someone's work, and stays."""
        root = self.folder.resolve()
        for path, made in files.items():
            file = (self.folder / path).resolve()
            if file.is_relative_to(root) and self._hash(path) == made:
                with suppress(OSError):
                    file.unlink()
                    for parent in file.relative_to(root).parents[:-1]:
                        (root / parent).rmdir()

    def _save(self, parts: Mapping[str, Part]) -> None:
        stored = {name: asdict(part) for name, part in sorted(parts.items())}
        self._write({MANIFEST: json.dumps(stored, indent=1).encode()})

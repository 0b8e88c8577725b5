"""A project's inputs as bytes, to be calculated somewhere else: on another computer, or years later."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from prumo.errors import InputError, Problem
from prumo.project.files import input_files, read_bytes

# In a bundle the project has this folder, and what it shares with other projects lies beside it.
OWN = "project"


def bundle_of(folder: Path) -> dict[str, bytes]:
    return {
        name[3:] if name.startswith("../") else f"{OWN}/{name}": read_bytes(path)
        for name, path in input_files(folder).items()
    }


def is_plain_path(name: str) -> bool:
    """One that stays inside any folder that it is joined to, on any system."""
    return not {"\\", ":", "\0"} & set(name) and not {"", ".", ".."} & set(name.split("/"))


@contextmanager
def unpacked(bundle: Mapping[str, bytes], shown_as: Path) -> Iterator[Path]:
    """Yields the project's folder. Its faults are reported as if it were `shown_as`."""
    with TemporaryDirectory(prefix="prumo-") as temporary:
        root = Path(temporary).resolve()

        def shown(file: str) -> str:
            return file.replace(str(root / OWN), str(shown_as)).replace(str(root), str(shown_as.parent))

        try:
            for name, data in bundle.items():
                if not is_plain_path(name):
                    raise InputError(Problem(f'"{name}" is not a name that every system can store.', str(shown_as)))
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                (root / name).write_bytes(data)
        except OSError as error:
            raise InputError(Problem(f"its inputs cannot be copied: {error.strerror}.", str(shown_as))) from None
        try:
            yield root / OWN
        except InputError as error:
            raise InputError(*(replace(each, file=shown(each.file)) for each in error.problems)) from None

"""Reads a project's folder."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from prumo.errors import Collector, InputError, Problem, suggest
from prumo.project.expected import Reference, load_references
from prumo.project.files import EXPECTED_FILE, OVERRIDES_FILE, PROJECT_FILE, site_folder
from prumo.project.overrides import Overrides, load_overrides
from prumo.project.prose import Prose, load_prose
from prumo.project.schema.identity import Language
from prumo.project.schema.inputs import Inputs, gaps
from prumo.project.settings import with_settings
from prumo.project.site import Site, load_site
from prumo.project.source import Source, read_source
from prumo.project.validation import validate


@dataclass(frozen=True)
class Project:
    folder: Path
    inputs: Inputs
    source: Source
    site: Site
    overrides: Overrides
    references: tuple[Reference, ...]
    prose: tuple[Prose, ...]

    @property
    def language(self) -> Language:
        return self.inputs.project.language or self.inputs.language or self.site.language


def load_project(folder: Path, settings: Mapping[str, object] | None = None) -> Project:
    """Raises `InputError` with the faults of all the files."""
    if folder.name == PROJECT_FILE:
        folder = folder.parent
    if not (folder / PROJECT_FILE).is_file():
        state = f"has no {PROJECT_FILE}" if folder.is_dir() else "is not a folder"
        raise InputError(Problem(f"{state}. To start a project, run: prumo new FOLDER", str(folder)))

    faults = Collector()
    with faults:
        site, site_source = load_site(site_folder(folder))
        source = read_source(folder / PROJECT_FILE).over(site_source, "defaults")
        source = with_settings(source, settings or {})
        inputs = validate(Inputs, source, [source.problem(*gap) for gap in gaps(source.data)])
    with faults:
        overrides = load_overrides(folder / OVERRIDES_FILE)
    with faults:
        references = load_references(folder / EXPECTED_FILE)
    with faults:
        prose = load_prose(folder / "text")
    faults.problems += _misnamed_files(folder)
    faults.raise_any()
    return Project(folder, inputs, source, site, overrides, references, prose)


def _misnamed_files(folder: Path) -> list[Problem]:
    """A file such as override.toml would otherwise be passed over in silence."""
    known = (OVERRIDES_FILE, EXPECTED_FILE)
    return [
        Problem(f"Prumo does not read this file. {suggest(path.name, known)}", str(path))
        for path in sorted(folder.iterdir())
        if path.name.casefold().startswith(("overrid", "expect"))
        and ".toml" in path.name.casefold()
        and not any((folder / name).exists() and name[:5] == path.name.casefold()[:5] for name in known)
    ]

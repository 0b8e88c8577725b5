"""Reads a project's folder."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from prumo.errors import Collector, InputError, Problem
from prumo.project.expected import Reference, load_references
from prumo.project.files import EXPECTED_FILE, OVERRIDES_FILE, PROJECT_FILE, site_folder, stray_keys
from prumo.project.overrides import Overrides, load_overrides
from prumo.project.prose import Prose, load_prose
from prumo.project.regions import Area, load_areas
from prumo.project.schema.gaps import gaps
from prumo.project.schema.identity import Language
from prumo.project.schema.inputs import Inputs
from prumo.project.schema.storey_tables import Row
from prumo.project.settings import with_settings
from prumo.project.site import Site, load_site
from prumo.project.source import Source, read_source
from prumo.project.storey_files import load_storeys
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
    storeys: Mapping[str, tuple[Row, ...]]
    areas: tuple[Area, ...]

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
        inputs = validated(source)
        storeys = load_storeys(folder, inputs.storey_tables, source)
        areas = load_areas(folder, inputs.survey, source)
    with faults:
        overrides = load_overrides(folder / OVERRIDES_FILE)
    with faults:
        references = load_references(folder / EXPECTED_FILE)
    with faults:
        prose = load_prose(folder / "text")
    with faults:
        faults.problems += stray_keys(folder)
    faults.problems += _misnamed_files(folder)
    faults.raise_any()
    return Project(folder, inputs, source, site, overrides, references, prose, storeys, areas)


def validated(source: Source) -> Inputs:
    return validate(Inputs, source, [source.problem(*gap) for gap in gaps(source.data)])


def _misnamed_files(folder: Path) -> list[Problem]:
    """What was plainly meant to be read, and would otherwise be passed over in silence."""
    meant = {
        r"overrid.*\.toml.*": OVERRIDES_FILE,
        r"expect.*\.toml.*": EXPECTED_FILE,
        r"texts|textos?|.*\.(before|after)\.md": "text",
    }
    return [
        Problem(f'Prumo does not read this. It reads "{name}".', str(path))
        for path in sorted(folder.iterdir())
        for pattern, name in meant.items()
        if re.fullmatch(pattern, path.name.casefold()) and not (folder / name).exists()
    ]

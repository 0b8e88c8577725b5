"""Reads a project's folder."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from prumo.errors import Collector, InputError, Problem
from prumo.project.expected import Reference, load_references
from prumo.project.files import (
    EXPECTED_FILE,
    OVERRIDES_FILE,
    PROJECT_FILE,
    SITE_FILE,
    read_text,
    refuse_unsafe_inputs,
    site_folder,
)
from prumo.project.overrides import Overrides, load_overrides
from prumo.project.prose import Prose, load_prose
from prumo.project.regions import Area, load_areas
from prumo.project.schema.gaps import gaps
from prumo.project.schema.identity import Language
from prumo.project.schema.inputs import Inputs
from prumo.project.schema.storey_tables import Row
from prumo.project.settings import with_settings
from prumo.project.site import Site, load_site
from prumo.project.source import MayBeThousands, Source, dotted, read_source
from prumo.project.storey_files import load_storeys
from prumo.project.toml_lines import KeyPath
from prumo.project.validation import validate


@dataclass(frozen=True)
class Project:
    """`doubtful` are the bare numbers, by key, that would also be valid if their point marked thousands."""

    folder: Path
    inputs: Inputs
    source: Source
    site: Site
    overrides: Overrides
    references: tuple[Reference, ...]
    prose: tuple[Prose, ...]
    storeys: Mapping[str, tuple[Row, ...]]
    areas: tuple[Area, ...]
    doubtful: Mapping[str, float]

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

    refuse_unsafe_inputs(folder)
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
    faults.problems += [*_misnamed_files(folder), *_stray_defaults(folder)]
    faults.raise_any()
    return Project(folder, inputs, source, site, overrides, references, prose, storeys, areas, dict(_thousands(source)))


def validated(source: Source) -> Inputs:
    return validate(Inputs, source, lambda: [source.problem(*gap) for gap in gaps(source.data)])


def _thousands(source: Source) -> Iterator[tuple[str, float]]:
    def written(item: object, path: KeyPath) -> Iterator[tuple[str, float]]:
        yield from [(dotted(path), float(item))] if isinstance(item, MayBeThousands) else ()
        for key, inner in item.items() if isinstance(item, dict) else enumerate(item) if isinstance(item, list) else ():
            yield from written(inner, (*path, key)) if key != "studies" else ()

    for key, number in islice(written(source.data, ()), 30):
        with suppress(InputError):
            validated(with_settings(source, {key: 1000 * number}))
            yield key, number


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


def _stray_defaults(folder: Path) -> Iterator[Problem]:
    shared = site_folder(folder)
    for place in () if (shared / SITE_FILE).exists() else (shared, folder):
        for path in sorted(place.glob("[sS][iI][tT][eE].[tT][oO][mM][lL]*")):
            with suppress(InputError):
                if re.search(r"(?im)^\W*defaults\b", read_text(path)):
                    message = f'Prumo does not read these defaults. It reads "{SITE_FILE}", beside the project folders.'
                    yield Problem(message, str(path))

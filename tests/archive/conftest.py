import shutil

import pytest

import prumo
from support import SMALL_PRISM, write


@pytest.fixture(scope="session")
def unsigned_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued") / "obras"
    write(
        folder,
        "site.toml",
        'base_url = "https://example.org/a"\n[defaults.engineer]\nname = "Nome do '
        'Engenheiro"\nregistration = "0"\nart = "0"',
    )
    write(folder, "templates/own.css", "p { orphans: 2 }")
    write(folder, "torre/project.toml", SMALL_PRISM)
    write(folder, "torre/text/observações.md", "# Notas\n\nTexto.")
    prumo.issue(folder / "torre", signing=None)
    return folder


@pytest.fixture
def unsigned(unsigned_once, tmp_path):
    """The folder of R00, in a copy of its project."""
    return shutil.copytree(unsigned_once, tmp_path / "obras") / "torre" / "issued" / "R00"


@pytest.fixture
def signed(unsigned, authority):
    prumo.sign(unsigned, signing=authority.engineer)
    return unsigned

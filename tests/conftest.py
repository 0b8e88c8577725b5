import os
import shutil

# The tests run side by side, where the threads of the linear algebra would only get in one another's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

import prumo
from support import EXAMPLES, copy_example, run

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """What takes long to build is built by one worker alone."""
    for item in items:
        for name in {"example_site", "example_pdfs", "unsigned_once"} & set(item.fixturenames):
            item.add_marker(pytest.mark.xdist_group(name))


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    """Where interrupted studies are kept."""
    folder = tmp_path_factory.getbasetemp() / "cache"
    monkeypatch.setenv("PRUMO_CACHE", str(folder))
    return folder


@pytest.fixture
def office(tmp_path):
    """The published office, without its overrides and reference values."""
    return copy_example("office", tmp_path / "projects" / "office", inputs_only=True)


@pytest.fixture
def starter(tmp_path):
    """A small building with generated combinations."""
    prumo.new(tmp_path / "projects" / "starter")
    return tmp_path / "projects" / "starter"


@pytest.fixture(scope="session")
def example_site(tmp_path_factory):
    out = tmp_path_factory.mktemp("examples") / "sub" / "path"
    built = run("build", EXAMPLES, "--out", out, "--no-pdf")
    assert built.returncode == 0, built.stderr
    return out


@pytest.fixture(scope="session")
def authority(tmp_path_factory):
    from authority import Authority

    made = Authority(tmp_path_factory.mktemp("keys"))
    yield made
    made.server.shutdown()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("no Chromium on the PATH (on Debian: apt install chromium)")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)

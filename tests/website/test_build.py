import shutil

import pytest

import prumo
from support import page, rewrite, run, tree, write


@pytest.fixture
def projects(starter):
    rewrite(starter, ("count = 6", "count = 1"), ('"1-5"', "1"))
    shutil.copytree(starter, starter.with_name("prédio dois"))
    return starter.parent


def build(folder, **options):
    root = next(parent for parent in (folder, *folder.parents) if parent.name == "projects").parent
    return {
        project.name: project.status for project in prumo.build(folder, root / "site", pdf=False, **options).projects
    }


def test_only_what_changed_is_built_again(projects, tmp_path):
    assert set(build(projects).values()) == {"built"}
    assert set(build(projects).values()) == {"unchanged"}
    write(projects, "starter/text/scope.after.md", "More.")
    assert build(projects) == {"starter": "built", "prédio dois": "unchanged"}
    (tmp_path / "site/prédio dois/wind.html").unlink()
    assert build(projects) == {"starter": "unchanged", "prédio dois": "built"}
    write(projects, "templates/office.css", "h1 { color: red }")
    assert set(build(projects).values()) == {"built"}


def test_new_code_builds_everything_again(projects, monkeypatch):
    build(projects)
    monkeypatch.setattr("prumo.website.fingerprint.of_software", lambda: "another")
    assert set(build(projects).values()) == {"built"}


def test_a_broken_project_stops_no_other_and_keeps_its_last_good_pages(projects, tmp_path):
    build(projects)
    good = tree(tmp_path / "site/starter")
    rewrite(projects / "starter", ("fck =", "fk ="))
    rewrite(projects / "prédio dois", ("Nome do edifício", "Renamed"))
    assert build(projects) == {"starter": "broken", "prédio dois": "built"}
    assert tree(tmp_path / "site/starter") == good
    assert "Renamed" in page(tmp_path, "site/index.html")
    assert page(tmp_path, "site/index.html").count('class="outdated"') == 1
    rewrite(projects / "starter", ("fk =", "fck ="))
    assert set(build(projects).values()) == {"unchanged"}
    assert 'class="outdated"' not in page(tmp_path, "site/index.html")


def test_a_build_removes_its_own_stale_files_and_no_others(projects, tmp_path):
    for name in ("CNAME", "starter/notes.txt", "_static/mine.css"):
        write(tmp_path / "site", name, "mine")
    build(projects)
    write(tmp_path / "site", "starter/wind.html", "edited by hand")
    shutil.rmtree(projects / "starter")
    build(projects)
    assert set(tree(tmp_path / "site/starter")) == {"notes.txt", "wind.html"}
    assert page(tmp_path, "site/CNAME") == page(tmp_path, "site/_static/mine.css") == "mine"


def test_a_file_in_the_way_is_not_overwritten(projects, tmp_path):
    write(tmp_path, "site/starter/index.html", "mine")
    assert build(projects)["starter"] == "broken"
    assert tree(tmp_path / "site/starter") == {"index.html": b"mine"}


def test_building_one_project_leaves_the_others_in_the_site(projects, tmp_path):
    build(projects)
    rewrite(projects / "starter", ("Nome do edifício", "Renamed"))
    assert build(projects / "starter") == {"starter": "built"}
    assert 'href="pr%C3%A9dio%20dois/index.html"' in page(tmp_path, "site/index.html")


@pytest.mark.parametrize("out", [".", "starter", "starter/assets/site"])
def test_the_site_cannot_be_written_among_the_inputs(projects, out):
    with pytest.raises(prumo.InputError, match="among the inputs"):
        prumo.build(projects, projects / out)


def test_a_write_that_fails_leaves_the_old_pages(projects, tmp_path, monkeypatch):
    build(projects)
    good = tree(tmp_path / "site/starter")
    rewrite(projects / "starter", ("Nome do edifício", "Renamed"))
    write_bytes = type(tmp_path).write_bytes

    def full_disk(path, data):
        if path.name.startswith("wind.html"):
            raise OSError(28, "No space left on device", str(path))
        return write_bytes(path, data)

    monkeypatch.setattr(type(tmp_path), "write_bytes", full_disk)
    assert build(projects)["starter"] == "broken"
    assert tree(tmp_path / "site/starter") == good


def test_the_offices_logo_and_language(projects, tmp_path):
    write(projects, "assets/mark.svg", "<svg xmlns='http://www.w3.org/2000/svg'/>")
    write(projects, "site.toml", 'title = "Our works"\nlogo = "assets/mark.svg"\nlanguage = "en"')
    build(projects)
    assert '<html lang="en">' in page(tmp_path, "site/index.html")
    assert '<img src="logo.svg" alt=""> Our works' in page(tmp_path, "site/starter/wind.html")


def test_without_pango_the_html_is_built_and_the_message_says_how_to_get_it(projects, tmp_path):
    write(tmp_path, "fake/weasyprint.py", "raise OSError('cannot load library libpango-1.0-0')")
    built = run("build", cwd=tmp_path, env={"PYTHONPATH": str(tmp_path / "fake")})
    assert built.returncode == 0
    assert [built.stderr.count(system) for system in ("Debian", "macOS", "Windows")] == [1, 1, 1]
    assert "memorial.pdf" not in page(tmp_path, "site/starter/index.html")

"""Someone else's project, a project that is too large, and a build that is killed."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import prumo
from support import SMALL_PRISM, problems, rewrite, tree, write

SVG = """<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" onload="bad()">
<script>bad()</script><style>@import "bad.css";</style><foreignObject><p>bad</p></foreignObject>
<a x:href="javascript:bad()"><set attributeName="href" to="bad"/><text>kept &lt;b&gt;</text></a>
<image href="../bad.png"/><path d="M0 0" fill="url(#kept)" style="fill: url( 'bad.svg#a')"/></svg>"""


@pytest.fixture
def prism(tmp_path):
    write(tmp_path / "p", "project.toml", SMALL_PRISM)
    return tmp_path / "p"


def build(folder):
    return prumo.build(folder, folder.parent / "site", pdf=False, jobs=1).projects[0]


def test_an_svg_keeps_only_what_draws(prism):
    write(prism, "assets/a.SVG", SVG)
    build(prism)
    cleaned = (prism.parent / "site/p/assets/a.SVG").read_text(encoding="utf-8")
    assert ("bad" in cleaned, "kept &lt;b&gt;" in cleaned, "url(#kept)" in cleaned) == (False, True, True)


def test_the_browser_loads_nothing_from_another_host_whatever_a_template_says(prism, browser, authority):
    write(prism, "templates/cover.html", f"<h1 style='background: url({authority.address}/root)'>A</h1>")
    build(prism)
    with browser.new_page() as tab, tab.expect_console_message(lambda said: "Content Security Policy" in said.text):
        answered = []
        tab.on("response", lambda response: answered.append(response.url))
        tab.goto((prism.parent / "site/p/index.html").as_uri())
    assert answered
    assert all(url.startswith("file:") for url in answered)


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_links_lead_nowhere_outside(prism, tmp_path):
    write(tmp_path, "outside/secret.md", "# Confidential")
    for name in ("text", "assets"):
        (prism / name).symlink_to(tmp_path / "outside")
    assert build(prism).status == "built"
    assert not any(b"Confidential" in data for data in tree(tmp_path / "site").values())
    (prism / "overrides.toml").symlink_to(tmp_path / "outside/secret.md")
    assert "leads out" in problems(prism)[0].message


@pytest.mark.parametrize(
    ("name", "text"),
    [
        pytest.param("overrides.toml", "a" + ".a" * 100_000 + " = 1", id="dots"),
        pytest.param("overrides.toml", "a = " + "[" * 100_000, id="brackets"),
        pytest.param("overrides.toml", "#" * 5_000_001, id="size"),
        pytest.param("text/a.md", "# A\n\n" + "[" * 100_000, id="links"),
        pytest.param("templates/cover.html", '{{ "a" * 10 ** 10 }}', id="repeat"),
        pytest.param(
            "templates/cover.html", "{% for i in range(99999) %}{% do range(99999) %}{% endfor %}", id="loops"
        ),
    ],
)
def test_files_past_a_limit(prism, name, text):
    write(prism, name, text)
    assert "the limit" in build(prism).problems[0].message


def test_a_building_past_the_limit(starter):
    axes = list(range(0, 240, 4))
    settings = {"building.axes_x": axes, "building.axes_y": axes, "building.storeys.1.count": 400}
    assert "limit of 50000 members" in problems(starter, settings)[0].message


# Dies, with no cleaning up, as the given file is about to be put in its place.
KILLED = """
import os, pathlib, sys, prumo
def dying(move):
    def moved(self, target):
        return os._exit(9) if pathlib.Path(target).name == sys.argv[2] else move(self, target)
    return moved
pathlib.Path.replace, pathlib.Path.rename = dying(pathlib.Path.replace), dying(pathlib.Path.rename)
folder = pathlib.Path(sys.argv[1])
prumo.issue(folder, signing=None) if sys.argv[2] == "R00" else prumo.build(folder, folder.parent / "site", pdf=False)
"""


def kill(folder, at):
    assert subprocess.run([sys.executable, "-c", KILLED, folder, at], capture_output=True, check=False).returncode == 9


def test_a_killed_build_is_mended_by_the_next(prism, tmp_path):
    build(prism)
    write(tmp_path, "site/p/mine.txt", "mine")
    rewrite(prism, ("height = 30", "height = 31"))
    kill(prism, "seismic.html")
    assert all(path.read_bytes().endswith(b"</html>") for path in Path(tmp_path / "site").rglob("*.html"))
    assert build(prism).status == "built"
    prumo.build(prism, tmp_path / "fresh", pdf=False)
    assert tree(tmp_path / "site") == tree(tmp_path / "fresh") | {"p/mine.txt": b"mine"}


def test_a_killed_issue_leaves_no_revision(prism):
    write(prism, "project.toml", SMALL_PRISM + 'engineer = { name = "A", registration = "0", art = "0" }')
    kill(prism, "R00")
    with pytest.raises(prumo.InputError, match="no issued revision"):
        prumo.verify(prism)

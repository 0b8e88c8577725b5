import os
import re
import runpy
import shlex
import shutil
import subprocess

import pytest

from support import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(name):
    blocks = re.findall("```sh\n(.*?)```", (ROOT / name).read_text(encoding="utf-8"), re.DOTALL)
    return [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]


@pytest.mark.skipif(not shutil.which("openssl") or os.name == "nt", reason="the tutorial uses OpenSSL")
@pytest.mark.parametrize(
    ("page", "made"),
    [("README.md", "site/my-building/memorial.pdf"), ("docs/tutorial.md", "public/aurora/issued/R00/memorial.pdf")],
)
def test_the_commands_run(tmp_path, page, made):
    for program, *arguments in commands(page):
        if program == "prumo":
            done = run(*arguments, cwd=tmp_path, env={"PRUMO_PASSPHRASE": "practice"})
            assert done.returncode == 0, (arguments, done.stdout, done.stderr)
        elif program != "pip":
            subprocess.run([program, *arguments], cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / made).read_bytes().startswith(b"%PDF")


def test_both_tutorials_have_the_same_commands():
    assert commands("docs/tutorial.pt-BR.md") == commands("docs/tutorial.md")


def test_the_reference_is_that_of_the_schema():
    tool = runpy.run_path(str(ROOT / "tools" / "input_reference.py"))
    assert tool["PAGE"].read_text(encoding="utf-8") == tool["reference"](), "run: make reference"
    assert "| `most_steel` | 1 to 8 % | `4.0` |" in tool["reference"]()


def test_every_link_leads_somewhere():
    for page in PAGES:
        text = re.sub("```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], (
                    page.name,
                    anchor,
                )

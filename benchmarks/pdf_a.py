"""Issued PDFs before veraPDF, which must be on the PATH. Give the names of examples, or none for all."""

import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from measure import ROOT
from PIL import Image

import prumo

sys.path.append(str(ROOT / "tests"))
from authority import Authority

DRAWING = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">
<linearGradient id="a"><stop stop-color="red"/><stop offset="1" stop-opacity="0"/></linearGradient>
<rect width="40" height="20" fill="url(#a)" opacity="0.5"/><text y="12" font-size="8">Planta</text></svg>"""


def with_pictures(folder):
    """A project with the kinds of picture that offices have."""
    prumo.new(folder)
    (folder / "assets").mkdir()
    (folder / "text").mkdir()
    for name, mode in (("a.png", "RGBA"), ("b.png", "P"), ("c.jpg", "CMYK"), ("d.jpg", "L"), ("e.jpg", "RGB")):
        Image.new(mode, (40, 20)).save(folder / "assets" / name)
    (folder / "assets" / "f.svg").write_text(DRAWING, encoding="utf-8")
    pictures = "\n\n".join(f"![Foto](assets/{path.name})" for path in sorted((folder / "assets").iterdir()))
    prose = f"# Fotos\n\n[Norma](https://example.org) `código` ≥ ½\n\n{pictures}"
    (folder / "text" / "fotos.md").write_text(prose, encoding="utf-8")
    return folder


def main(scratch, names):
    projects = shutil.copytree(ROOT / "projects", scratch / "projects")
    folders = [with_pictures(projects / "pictures"), *(projects / name for name in names)]
    authority, pdfs = Authority(scratch), []
    engineer = authority.signing(authority.certify("Nome com ễ e 建", authority.middle))
    for folder in folders:
        revision = prumo.issue(folder, signing=engineer, reason="Exemplo.")
        pdfs.append(shutil.copy(revision / "memorial.pdf", scratch / f"{folder.name}-signed.pdf"))
        prumo.sign(revision, signing=replace(authority.reviewer, timestamp=f"{authority.address}/time", long_term=True))
        pdfs.append(shutil.copy(revision / "memorial.pdf", scratch / f"{folder.name}-long-term.pdf"))
    return subprocess.run(["verapdf", "--flavour", "3b", "--format", "text", "--verbose", *pdfs]).returncode


if __name__ == "__main__":
    examples = sorted(path.parent.name for path in ROOT.glob("projects/*/project.toml"))
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(folder), sys.argv[1:] or examples))

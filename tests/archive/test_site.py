import hashlib
import subprocess
import zipfile

import pytest

import prumo
from support import SMALL_PRISM, barriers, page, rewrite, text_of, tree, write


def git(repository, *arguments):
    return subprocess.run(["git", "-C", repository, *arguments], capture_output=True, check=True).stdout


def test_the_site_lists_revisions_and_says_when_the_working_copy_moves_on(signed, tmp_path):
    project, out, before = signed.parents[1], tmp_path / "site", tree(signed.parent)
    prumo.build(project, out, pdf=False)
    cover = text_of(page(out, "torre/index.html"))
    assert hashlib.sha256(before["R00/memorial.pdf"]).hexdigest() in cover
    assert "Nome do Engenheiro, " in cover
    assert "00000000000" not in cover
    assert "tem os dados e os resultados da R00" in cover
    assert tree(out / "torre/issued") == {
        name: data for name, data in before.items() if name.startswith("R00/") and "/inputs/" not in name
    }
    rewrite(project, ("height = 30", "height = 33"))
    prumo.build(project, out, pdf=False)
    assert "Alterado após a emissão da R00" in page(out, "index.html")
    assert "prism.height3033+10,00 %" in text_of(page(out, "torre/changes-since-R00.html"))
    with pytest.raises(prumo.InputError):
        prumo.build(project, signed / "html")
    assert tree(signed.parent) == before
    write(signed, "results.json", "{}")
    assert "not intact" in prumo.build(project, out, pdf=False).notices[0]
    assert not (out / "torre/issued").exists()


def test_publishing_to_a_branch_a_folder_and_a_zip(signed, tmp_path):
    projects, remote = signed.parents[2], tmp_path / "remote.git"
    options = {"out": tmp_path / "site", "pdf": False}
    git(tmp_path, "init", "--bare", remote)
    write(projects, "sigilo/project.toml", SMALL_PRISM.replace("Prism", "Sigilo") + "publish.inputs = true\n")
    rewrite(projects / "torre", ("height = 30", 'height = "3300 cm"'))
    assert "carries its inputs" in " ".join(prumo.publish(projects, git=str(remote), **options))
    assert b"publish.inputs" in git(remote, "show", "gh-pages:sigilo/inputs/project/project.toml")
    assert git(remote, "show", "gh-pages:torre/issued/R00/memorial.pdf") == (signed / "memorial.pdf").read_bytes()

    with pytest.raises(prumo.InputError, match="would withdraw sigilo"):
        prumo.publish(projects / "torre", git=str(remote), **options)
    rewrite(projects / "sigilo", ("publish.inputs", "publish.private"))
    for target in ({"git": str(remote)}, {"to": tmp_path / "public"}, {"zip": tmp_path / "public.zip"}):
        prumo.publish(projects, **target, **options)
    assert b"sigilo" not in git(remote, "log", "--patch", "--text", "gh-pages").lower()
    files = tree(tmp_path / "public")
    assert not [
        name
        for name, data in files.items()
        if b"sigilo" in name.encode() + data.lower() or b"3300 cm" in data or "inputs/" in name
    ]
    assert b"<loc>https://example.org/a/torre/summary.html</loc>" in files["sitemap.xml"]
    assert "404.html" in files
    with zipfile.ZipFile(tmp_path / "public.zip") as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {
            name: data for name, data in files.items() if name != ".prumo.json"
        }

    identity = "-c", "user.name=a", "-c", "user.email=a@example.org"
    work = (
        git(remote, *identity, "commit-tree", "4b825dc642cb6eb9a060e54bf8d69288fbee4904", "-m", "Work").decode().strip()
    )
    git(remote, "branch", "work", work)
    for target in ({"git": str(remote), "branch": "work"}, {"to": tmp_path / "site"}, {"zip": signed / "memorial.pdf"}):
        with pytest.raises(prumo.InputError):
            prumo.publish(projects, **target, **options)
    assert git(remote, "rev-parse", "work").decode().strip() == work


def test_the_pages_of_revisions_are_accessible(signed, tmp_path, browser):
    rewrite(signed.parents[1], ("height = 30", "height = 33"))
    prumo.publish(signed.parents[2], to=tmp_path / "public", out=tmp_path / "site", pdf=False)
    for name in (
        "site/torre/index",
        "site/torre/changes-since-R00",
        "public/torre/issued/R00/html/index",
        "public/404",
    ):
        assert barriers(browser, (tmp_path / f"{name}.html").as_uri()) == []

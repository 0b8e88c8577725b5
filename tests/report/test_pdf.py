import os
import re

import pypdfium2
import pytest

import prumo
from prumo.report.pdf import can_make_pdf
from support import EXAMPLES, copy_example, rewrite, run, tree, write

pytestmark = pytest.mark.skipif(not can_make_pdf(), reason="WeasyPrint cannot load Pango")

CM = 72 / 2.54
# Layout is slow, so one stands for all the examples, unless PRUMO_ALL_PDFS is set.
PRINTED = (
    [path.parent.name for path in sorted(EXAMPLES.glob("*/project.toml"))]
    if os.environ.get("PRUMO_ALL_PDFS")
    else ["office"]
)


@pytest.fixture(scope="module")
def example_pdfs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pdfs")
    for name in PRINTED:
        copy_example(name, folder / "projects" / name)
    assert not any(each.problems for each in prumo.build(folder / "projects", folder / "site").projects)
    return folder / "site"


@pytest.mark.parametrize("name", PRINTED)
def test_pages_are_a4_numbered_and_inside_their_margins(example_pdfs, name):
    document = pypdfium2.PdfDocument(example_pdfs / name / "memorial.pdf")
    for number, page in enumerate(document, 1):
        assert page.get_size() == pytest.approx((21 * CM, 29.7 * CM), abs=0.1)
        text = page.get_textpage()
        boxes = [text.get_rect(index) for index in range(text.count_rects())]
        assert min(box[0] for box in boxes) > 3 * CM - 2, number
        assert max(box[2] for box in boxes) < 19 * CM + 2, number
        if number > 1:
            assert f"página {number} de {len(document)}" in text.get_text_range()
            assert "MINUTA" in text.get_text_range()


def test_contents_and_bookmarks_agree(example_pdfs):
    document = pypdfium2.PdfDocument(example_pdfs / "office" / "memorial.pdf")
    (bookmark,) = (mark for mark in document.get_toc() if mark.get_title().endswith("Estabilidade global"))
    listed = re.search(r"Estabilidade global[ .]+(\d+)", document[1].get_textpage().get_text_range())
    assert int(listed[1]) == bookmark.get_dest().get_index() + 1


@pytest.fixture
def brief(starter):
    """With few pages to lay out."""
    rewrite(starter, ("count = 6", "count = 1"), ('"1-5"', "1"))
    for chapter in ("model", "wind", "drift", "stability", "out-of-plumb", "conclusions"):
        write(starter, f"text/{chapter}.md", "Brief.")
    write(starter, "templates/chapters/summary.html", "")
    return starter


def test_two_builds_give_the_same_bytes(brief, tmp_path):
    write(
        brief, "assets/a.svg", '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0h9v9z"/></svg>'
    )
    pypdfium2.PdfBitmap.new_native(8, 8, 2).to_pil().save(brief / "assets/b.png")
    write(brief, "text/scope.after.md", "![A](assets/a.svg)\n\n![B](assets/b.png)")
    assert run("build", brief, "--out", tmp_path / "a", env={"PYTHONHASHSEED": "1"}).returncode == 0
    moved = brief.parent.rename(tmp_path / "elsewhere")
    assert (
        run(
            "build", ".", "--out", tmp_path / "b", cwd=moved, env={"PYTHONHASHSEED": "2", "TZ": "Asia/Tokyo"}
        ).returncode
        == 0
    )
    first, second = tree(tmp_path / "a"), tree(tmp_path / "b")
    assert "starter/memorial.pdf" in first
    assert [name for name in first | second if first.get(name) != second.get(name)] == []


def test_a_picture_that_cannot_be_read_is_an_error(brief, tmp_path):
    write(brief, "assets/broken.png", "not a picture")
    write(brief, "text/scope.after.md", "\n![A](assets/broken.png)")
    (problem,) = prumo.build(brief, tmp_path / "site").projects[0].problems
    assert (problem.line, "assets/broken.png" in problem.message) == (2, True)


def test_the_lean_stylesheet_changes_nothing_and_footnotes_still_work(monkeypatch):
    import weasyprint

    from prumo.report.layout import parsed

    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    lists = "<ol><li>a<ul><li>b</ul></ol><details open><summary>c</summary>d</details>"
    for html in (lists, '<p>a<span style="float: footnote">b</span>'):
        assert parsed(html, "").write_pdf() == weasyprint.HTML(string=html).write_pdf()

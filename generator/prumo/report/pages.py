"""The memorial as web pages: a cover, and one page per chapter."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

from markupsafe import Markup

from prumo.errors import InputError, Problem
from prumo.project.files import read_text
from prumo.report.document import Chapter, Document
from prumo.report.links import anchors, dead_references, redirect
from prumo.resources import STATIC, static_files

PDF = "memorial.pdf"


def web_pages(document: Document, has_pdf: bool, beside: Collection[str] = ()) -> dict[str, bytes]:
    """The pages and all that they refer to, but for the files `beside` them. An issue's pages stand alone.

    Raises `InputError` for a missing image or a dead link.
    """
    chapters, page = document.chapters, _page_writer(document, has_pdf)
    files = {**document.files, "index.html": page("index.html", "cover-page.html", chapter=None)}
    for before, chapter, after in zip((None, *chapters), chapters, (*chapters[1:], None), strict=False):
        name = _name(chapter)
        files[name] = page(name, "chapter-page.html", chapter=chapter, previous=before, next=after)
    for annex in document.annexes:
        files[_name(annex)] = page(_name(annex), "annex-page.html", chapter=None, annex=annex)

    static = {f"{STATIC}/{name}": path for name, path in static_files().items()}
    elsewhere = {PDF, "results.json", "../index.html", "../search.html", *(f"../{name}" for name in static), *beside}
    if document.issue:
        files |= {name: path.read_bytes() for name, path in static.items()}
        elsewhere |= {f"../{PDF}", "../results.json", "search.html"}
    if problems := [locate(document, *fault) for fault in dead_references(files, elsewhere)]:
        raise InputError(*problems)
    return files


def deferred_pages(document: Document, has_pdf: bool) -> dict[str, Callable[[], bytes]]:
    """What writes each annex in full, where `web_pages` gave only its anchors."""

    def in_full(annex: Chapter) -> bytes:
        assert document.complete
        whole = replace(annex, html=document.complete(annex.html))
        return _page_writer(document, has_pdf)(_name(annex), "annex-page.html", chapter=None, annex=whole)

    return {_name(annex): partial(in_full, annex) for annex in document.annexes if document.complete}


def _name(chapter: Chapter) -> str:
    return f"{chapter.heading.anchor}.html"


def _page_writer(document: Document, has_pdf: bool) -> Callable[..., bytes]:
    page_of: dict[str, str] = {}
    for chapter in (*document.chapters, *document.annexes):
        page_of |= dict.fromkeys((chapter.heading.anchor, *anchors(chapter.html)), _name(chapter))

    def page(name: str, template: str, **context: object) -> bytes:
        def to_its_page(url: str) -> str:
            target = page_of.get(url[1:], name) if url.startswith("#") else name
            return url if target == name else target + url

        return redirect(document.theme.page(template, **_common(document, has_pdf), **context), to_its_page).encode()

    return page


def _common(document: Document, has_pdf: bool) -> dict[str, object]:
    pdf = f"../{PDF}" if document.issue else PDF if has_pdf else None
    return {"root": "" if document.issue else "../", "chapters": document.chapters, "pdf": pdf}


def side_page(document: Document, template: str, **context: object) -> bytes:
    """One that is about the project, and no part of its memorial."""
    return document.theme.page(template, **_common(document, False), chapter=None, **context).encode()


def card(document: Document, href: str, has_pdf: bool) -> Markup:
    """The project's entry in the site's index."""
    html = document.theme.write("card.html", href=href, pdf=PDF if has_pdf else None)
    return Markup(redirect(html, lambda url: None if url.startswith("#") else url))


def locate(document: Document, text: str, message: str) -> Problem:
    """Finds the line of the user's prose or templates that holds `text`."""
    project = document.results.project
    sources = [(prose.file, prose.text) for prose in project.prose]
    sources += [
        (str(path), read_text(path)) for path in document.theme.own_templates() if path.suffix in (".html", ".css")
    ]
    for file, source in sources:
        if text in source:
            return Problem(message, file, source.count("\n", 0, source.index(text)) + 1)
    return Problem(message, str(project.folder))

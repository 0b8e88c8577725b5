"""The memorial as a PDF."""

import gc
import io
import logging
import mimetypes
import os
import posixpath
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from functools import cache
from typing import Any
from urllib.parse import unquote, urljoin, urlsplit

from prumo.errors import InputError
from prumo.report.archival import Archival, in_rgb, ready_for_signing
from prumo.report.document import Document
from prumo.report.links import SITE_ONLY, anchors, redirect
from prumo.report.pages import locate
from prumo.resources import STATIC, static_files

NO_PANGO = """No PDF was made: WeasyPrint needs the Pango library, which was not found. The HTML is complete.
  Debian, Ubuntu:  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Other Linux:     install the package pango
  macOS:           brew install pango
  Windows:         install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it,
                   and set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin"""

# Not a real folder: every address under it is answered from memory.
_BASE = "file:///memorial/"


@cache
def can_make_pdf() -> bool:
    try:
        # WeasyPrint prints its own advice before it fails.
        with redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def pdf(document: Document, address: str, archival: Archival | None = None) -> bytes:
    """`address` is where the project's pages are published, or empty."""
    from prumo.report.layout import parsed

    pages = {f"{chapter.heading.anchor}.html" for chapter in document.chapters}

    on_site = {f"#{id}": f"{each.heading.anchor}.html#{id}" for each in document.annexes for id in anchors(each.html)}
    on_site |= {
        f"#{id}": f"{chapter.heading.anchor}.html#{id}"
        for chapter in document.chapters
        for rows in SITE_ONLY.finditer(chapter.html)
        for id in anchors(rows[0])
    }

    def inside_the_pdf(url: str) -> str | None:
        if url in on_site:
            return urljoin(address, on_site[url]) if address else None
        parts = urlsplit(url)
        if parts.scheme or not parts.path:
            return url
        if parts.path in pages:
            return f"#{parts.fragment or parts.path.removesuffix('.html')}"
        return urljoin(address, url) if address else None

    html = SITE_ONLY.sub("", document.theme.write("print.html", root="../", chapters=document.chapters))
    html = redirect(html, inside_the_pdf)
    files = {f"/memorial/{name}": data for name, data in document.files.items()}
    if archival:
        files = {name: in_rgb(data) for name, data in files.items()}
    files |= {f"/{STATIC}/{name}": path.read_bytes() for name, path in static_files().items()}
    with _repeatable_and_quick(), _logged() as records:
        options = archival.options() if archival else {}
        own_css = b"".join(data for name, data in document.files.items() if name.endswith(".css")).decode("latin-1")
        laid_out = parsed(html, own_css, base_url=_BASE, url_fetcher=_fetcher(files)).render(**options)
        if archival:
            laid_out.metadata.created = laid_out.metadata.modified = f"{archival.time:%Y-%m-%dT%H:%M:%SZ}"
        data: bytes = laid_out.write_pdf(finisher=ready_for_signing if archival else None, **options)
    if archival:
        _require_every_glyph(document, records)
    if errors := [record.getMessage() for record in records if record.levelno >= logging.ERROR]:
        # WeasyPrint leaves out a picture that it cannot read, and only logs it.
        names = [next((name for name in document.files if name in unquote(error)), error) for error in errors]
        raise InputError(*(locate(document, name, f"could not go into the PDF: {name}") for name in names))
    return data


def _require_every_glyph(document: Document, records: list[logging.LogRecord]) -> None:
    """An empty box in place of a character is not to be signed, and PDF/A forbids it."""
    lost = {each for record in records for each in re.findall(r'^\.notdef glyph.*"(.)"', record.getMessage())}
    advice = "no font on this computer has the character {} (U+{:04X}). Write it another way, or install a font."
    if lost:
        raise InputError(*(locate(document, each, advice.format(each, ord(each))) for each in sorted(lost)))


def _fetcher(files: Mapping[str, bytes]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class FromMemory(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            parts = urlsplit(url)
            if parts.scheme == "data":
                return super().fetch(url)
            path = posixpath.normpath(unquote(parts.path))
            if parts.scheme != "file" or path not in files:
                raise FileNotFoundError(url)
            # The registry of Windows may give these any type.
            known = {".css": "text/css; charset=utf-8", ".svg": "image/svg+xml"}
            kind = known.get(posixpath.splitext(path)[1]) or mimetypes.guess_type(path)[0]
            return URLFetcherResponse(url, files[path], {"Content-Type": kind or "application/octet-stream"})

    return FromMemory()


@contextmanager
def _repeatable_and_quick() -> Iterator[None]:
    """Embedded fonts carry the time unless one is set; layout makes many objects and little garbage."""
    had_epoch, was_collecting = "SOURCE_DATE_EPOCH" in os.environ, gc.isenabled()
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    gc.disable()
    try:
        yield
    finally:
        if not had_epoch:
            del os.environ["SOURCE_DATE_EPOCH"]
        if was_collecting:
            gc.enable()


@contextmanager
def _logged() -> Iterator[list[logging.LogRecord]]:
    records: list[logging.LogRecord] = []

    class Keep(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            records.append(record)

    logger, handler = logging.getLogger("weasyprint"), Keep(logging.WARNING)
    logger.addHandler(handler)
    try:
        yield records
    finally:
        logger.removeHandler(handler)

"""Gives each value one anchor, points each link at the right page, and finds the links that lead nowhere."""

import posixpath
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from html import unescape
from urllib.parse import unquote, urlsplit

from prumo.report.tables import HOME

# A user's text has its "<" and ">" escaped, so only real tags match.
_ID = re.compile(r' id="([^"<>]+)"(?=[^<>]*+>)')
_HREF = re.compile(r'(<a\b[^<>]*?) href="([^"]*)"')
# Most tags are those of formulas, which refer to nothing.
_REFERENCE = re.compile(r'<(?!span|var|sub)(\w++)[^<>]*? (?:href|src)="([^"]*)"')
_CELL = re.compile(f'<a {HOME}="([^"]+)"')
_CHECK = re.compile('<a data-check="([^"]+)"')
SITE_ONLY = re.compile("<!--site-->.*?<!--/site-->", re.DOTALL)
_CSS_URL = re.compile(r"""(?:url\(\s*|@import\s+(?=["']))["']?([^"')]+)""")


def anchors(html: str) -> list[str]:
    return _ID.findall(html)


def settle_anchors(chapters: Sequence[str]) -> list[str]:
    """A value lives in its worked step if it has one, else in the first cell that shows it.

    A mention of a check links to it, unless prose has replaced the chapter that shows it.
    """
    taken = {anchor for html in chapters for anchor in anchors(html)}

    def settle(match: re.Match[str]) -> str:
        if match[1] in taken:
            return f'<a href="#{match[1]}"'
        taken.add(match[1])
        return f'<a id="{match[1]}"'

    def to_check(match: re.Match[str]) -> str:
        return f'<a href="#check-{match[1]}"' if f"check-{match[1]}" in taken else "<a"

    return [_CHECK.sub(to_check, _CELL.sub(settle, html)) for html in chapters]


def redirect(html: str, new_target: Callable[[str], str | None]) -> str:
    """Rewrites each link's address. One that becomes None is left as plain text."""

    def rewrite(match: re.Match[str]) -> str:
        target = new_target(match[2])
        return match[1] if target is None else f'{match[1]} href="{target}"'

    return _HREF.sub(rewrite, html)


def dead_references(files: Mapping[str, bytes], elsewhere: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each bad address in the pages and stylesheets of one folder, and what is wrong with it."""
    pages = {name: data.decode() for name, data in files.items() if name.endswith(".html") and "/" not in name}
    anchors_of = {name: set(map(unescape, anchors(html))) for name, html in pages.items()}
    references = {(name, tag, unescape(url)) for name, html in pages.items() for tag, url in _REFERENCE.findall(html)}
    references |= {("custom.css", "css", url) for url in _CSS_URL.findall(files.get("custom.css", b"").decode())}
    for page, tag, url in sorted(references):
        path, _, fragment = url.partition("#")
        if fragment in anchors_of.get(path or page, ()):
            continue
        parts = urlsplit(url) if "[" not in url else urlsplit("missing")
        path = posixpath.normpath(unquote(parts.path)) if parts.path else page
        if parts.scheme or parts.netloc:
            if tag != "a" and parts.scheme != "data":
                yield (url, f'"{url}" is on another host, and the site loads nothing from one. Put a copy in assets/.')
        elif path not in files and path not in elsewhere:
            kind = "image" if tag == "img" else "file"
            yield (url, f'the {kind} "{url}" does not exist. Pictures and annexes go in assets/; letter case matters.')
        elif parts.fragment and path in pages and unquote(parts.fragment) not in anchors_of[path]:
            yield parts.fragment, f'the link "{url}" leads nowhere: the memorial has no such anchor.'

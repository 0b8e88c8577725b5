"""The user's pictures and annexes, as they go on the site."""

import re
from pathlib import Path
from xml.etree import ElementTree

from prumo.errors import InputError, Problem
from prumo.project.files import files_in, read_bytes, readable, site_folder

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_DRAWN = re.compile(
    rf"\{{{_SVG}\}}(svg|g|a|defs|use|symbol|switch|title|desc|style|path|rect|circle|ellipse|line|polyline|polygon|text"
    r"|tspan|textPath|image|marker|pattern|clipPath|mask|linearGradient|radialGradient|stop|filter|fe[A-Z]\w+)"
)
_INSIDE = re.compile(r"\s*(#|data:image/(png|jpe?g|gif|webp)[;,])")
# A backslash could spell any of the others.
_REACHES_OUT = re.compile(r"""\\|@import|image-set|url\(\s*+["']?+\s*+(?!#|data:)""", re.IGNORECASE)


def assets_of(project: Path) -> dict[str, bytes]:
    """The project's own, over those beside site.toml."""
    folders = (site_folder(project) / "assets", project / "assets")
    paths = {readable(path.relative_to(each).as_posix()): path for each in folders for path in files_in(each)}
    return {name: read_asset(path) for name, path in paths.items()}


def read_asset(path: Path) -> bytes:
    data = read_bytes(path)
    return _cleaned(data, path) if path.suffix.lower() == ".svg" else data


def _cleaned(data: bytes, path: Path) -> bytes:
    """Keeps what draws, and drops what runs or loads."""
    try:
        root = ElementTree.fromstring(data)
        if root.tag == "svg":
            root = ElementTree.fromstring(
                ElementTree.tostring(root).replace(b"<svg", f'<svg xmlns="{_SVG}"'.encode(), 1)
            )
        if root.tag != f"{{{_SVG}}}svg":
            raise ValueError
        for element in root.iter():
            element[:] = [child for child in element if _DRAWN.fullmatch(child.tag)]
            element.attrib = {name: text for name, text in element.items() if _is_inert(name.rpartition("}")[2], text)}
            if element.tag.endswith("}style") and (len(element) or _REACHES_OUT.search(element.text or "")):
                element.clear()
        ElementTree.register_namespace("", _SVG)
        ElementTree.register_namespace("xlink", _XLINK)
        return bytes(ElementTree.tostring(root, "utf-8"))
    except (ElementTree.ParseError, ValueError, LookupError, RecursionError):
        raise InputError(Problem("is not an SVG picture that can be read. Export it again.", str(path))) from None


def _is_inert(name: str, text: str) -> bool:
    if name == "href":
        return bool(_INSIDE.match(text))
    return not (name.lower().startswith("on") or name in ("base", "src", "ping") or _REACHES_OUT.search(text))

"""The site's own pages: the list of projects and the search."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from prumo.project.site import load_site
from prumo.report.assets import read_asset
from prumo.report.language import language
from prumo.report.phrases import Phrases
from prumo.report.theme import Theme
from prumo.resources import STATIC, static_files
from prumo.website.output import Part


def site_pages(
    folder: Path, projects: Mapping[str, Part], outdated: Collection[str], is_published: bool = False
) -> dict[str, bytes]:
    """`outdated` are the projects whose last build failed, and whose pages are those of earlier inputs."""
    site, _ = load_site(folder)
    languages = {part.language for part in projects.values()}
    tag = languages.pop() if len(languages) == 1 and "language" not in site.model_fields_set else site.language
    theme = Theme([folder / "templates"], Phrases(language(tag)))
    files = {f"{STATIC}/{name}": path.read_bytes() for name, path in static_files().items()}
    files["custom.css"] = theme.own_css().encode()
    if logo := site.logo and f"logo{Path(site.logo).suffix}":
        files[logo] = read_asset(folder / site.logo)
    entries = [
        {"href": f"{quote(os.fsencode(name))}/", "card": Markup(part.card), "is_outdated": name in outdated}
        for name, part in sorted(projects.items())
    ]
    pages = {"index.html": "index-page.html", "search.html": "search-page.html"}
    for page, template in (pages | ({"404.html": "missing-page.html"} if is_published else {})).items():
        files[page] = theme.page(template, root="", site=site, logo=logo, projects=entries).encode()
    return files

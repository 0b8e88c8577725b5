"""A project's search index. It is a script, because a page opened from disk may not fetch data."""

import json
import os
import re
from itertools import pairwise
from urllib.parse import quote

from prumo.report.document import Document
from prumo.report.links import anchors
from prumo.report.phrases import plain

INDEX = "search-index.js"

# Drawings, formulas and columns of numbers would only bury the words.
_UNSEARCHED = re.compile(
    r'<svg.*?</svg>|<p class="math">.*?</p>|<td class="n">.*?</td>|<h2.*?</h2>|<span class="equation">.*?</span>'
    r'|<a class="csv".*?</a>',
    re.DOTALL,
)


def search_index(document: Document, name: str) -> bytes:
    record, inputs = document.results.record, document.results.project.inputs
    heading = inputs.project
    facts = (heading.client, heading.site, heading.office, inputs.engineer.name)
    entries = [{"url": "index.html", "title": heading.title, "text": " ".join(facts).strip(), "ids": []}]
    for chapter in document.chapters:
        html = str(chapter.html)
        sections = [section for section in chapter.sections if f'<h2 id="{section.anchor}"' in html]
        starts = [0, *(html.index(f'<h2 id="{section.anchor}"') for section in sections), len(html)]
        for section, (start, end) in zip((chapter.heading, *sections), pairwise(starts), strict=True):
            words = re.sub("</(td|th|p|li)>", " ", _UNSEARCHED.sub(" ", html[start:end]))
            entries.append(
                {
                    "url": f"{chapter.heading.anchor}.html#{section.anchor}",
                    "title": f"{section.number} {plain(section.title)}",
                    "text": " ".join(plain(words).split()),
                    "ids": [id for id in anchors(html[start:end]) if id in record.values],
                }
            )
    folder = quote(os.fsencode(name))
    project = json.dumps({"folder": folder, "title": heading.title, "entries": entries}).replace("<", "\\u003c")
    return f"(window.prumoProjects ??= []).push({project});\n".encode()

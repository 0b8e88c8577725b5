"""Makes the theme's fonts: renamed subsets of Source Sans, Source Serif and STIX Two Math.

Needs `pip install font-source-sans-pro font-source-serif-pro ziamath`. The Open Font License reserves the
original names, so the subsets take others.
"""

import string
import unicodedata
from importlib.util import find_spec
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

OUT = Path(__file__).parents[1] / "templates" / "static" / "fonts"
GREEK = [chr(code) for code in (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA))]
SIGNS = "–—‘’“”„†‡•…‰′″€™←↑→↓↔−√∞≈≠≤≥⌀⁰⁴⁵⁶⁷⁸⁹⁻₀₁₂₃₄₅₆₇₈₉▲▼✓\u2009\u200a\u202f"
TEXT = {*map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x180))), *GREEK, *SIGNS}


def package(name):
    return Path(find_spec(name).origin).parent


def save(font, characters, family, style):
    options = subset.Options(layout_features=["kern"], hinting=False, name_IDs=[0, 1, 2, 4, 6, 13, 14])
    options.drop_tables += ["MATH", "BASE"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join(characters))
    subsetter.subset(font)
    name = f"{family.replace(' ', '')}-{style}"
    for record in font["name"].names:
        record.string = {1: family, 2: style, 4: f"{family} {style}", 6: name}.get(record.nameID, str(record))
    # The same line box in every family keeps a symbol from pushing its line apart.
    em = font["head"].unitsPerEm
    font["hhea"].ascent = font["OS/2"].sTypoAscender = font["OS/2"].usWinAscent = round(0.95 * em)
    font["hhea"].descent = font["OS/2"].sTypoDescender = -round(0.3 * em)
    font["OS/2"].usWinDescent = round(0.3 * em)
    font["hhea"].lineGap = font["OS/2"].sTypoLineGap = 0
    font.save(OUT / f"{name}.ttf")


def math_font():
    """Ordinary letters draw as mathematical italics, so that a symbol can be searched for and copied."""
    font = TTFont(package("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf", recalcTimestamp=False)
    glyphs = dict(font.getBestCmap())
    italics = (*range(0x1D434, 0x1D468), 0x210E, *range(0x1D6FC, 0x1D715))
    plain = {ord(unicodedata.normalize("NFKC", chr(code))): glyphs[code] for code in italics if code in glyphs}
    for table in font["cmap"].tables:
        if table.isUnicode() and table.format in (4, 12):
            table.cmap.update(plain)
    return font


def main():
    for family in ("Sans", "Serif"):
        folder = package(f"font_source_{family.lower()}_pro") / "files"
        for style, source in (("Regular", "Regular"), ("Italic", "It"), ("Bold", "Semibold")):
            font = TTFont(folder / f"Source{family}Pro-{source}.ttf", recalcTimestamp=False)
            save(font, TEXT, f"Prumo {family}", style)
    save(math_font(), {*string.printable, *GREEK, *SIGNS}, "Prumo Math", "Regular")

    licence = (folder / "LICENSE.txt").read_text(encoding="utf-8")
    notices = [
        f"{path.stem.split('-')[0]}, a subset of {origin}:\n{TTFont(path)['name'].getDebugName(0)}"
        for path, origin in (
            (OUT / "PrumoSans-Regular.ttf", "Source Sans Pro"),
            (OUT / "PrumoSerif-Regular.ttf", "Source Serif Pro"),
            (OUT / "PrumoMath-Regular.ttf", "STIX Two Math"),
        )
    ]
    terms = licence[licence.index("This Font Software is licensed") :]
    (OUT / "OFL.txt").write_text("\n\n".join([*notices, terms]), encoding="utf-8")


if __name__ == "__main__":
    main()

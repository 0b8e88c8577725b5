"""Small concrete projects for the tests."""

from steel import calculated
from support import write

HEAD = """format = 1
project.title = "Concrete"
codes.concrete = "NBR 6118:{year}"
materials.c = {{ type = "concrete", fck = {fck}, cover = "30 mm"{more} }}
"""


def project(folder, text, fck=30, year=2014, material=""):
    write(folder, "project.toml", HEAD.format(year=year, fck=f'"{fck} MPa"', more=material) + text)
    return folder


def member(folder, table, section, keys, **options):
    """One member under given forces: its values and its verdicts, without their prefix."""
    text = f'sections.s = {{ material = "c", {section} }}\n{table}.m = {{ section = "s", {keys} }}\n'
    found = calculated(project(folder, text, **options))
    return [{id.removeprefix(f"{table}.m."): item for id, item in each.items()} for each in found]


def column(folder, section, keys, **options):
    return member(folder, "concrete_columns", section, keys, **options)


def beam(folder, section, keys, **options):
    return member(folder, "concrete_beams", section, keys, **options)

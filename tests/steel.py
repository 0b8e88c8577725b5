"""Small steel projects for the tests."""

import prumo
from support import write

HEAD = """format = 1
project.title = "Steel"
codes.steel = "NBR 8800:{year}"
materials.a36 = {{ type = "steel", grade = "A36" }}
materials.a572 = {{ type = "steel", grade = "A572-50" }}
"""


def project(folder, text, year=2008):
    write(folder, "project.toml", HEAD.format(year=year) + text)
    return folder


def calculated(folder, settings=None):
    """The values, and the verdicts."""
    result = prumo.check(folder, settings=settings)
    values = {id: entry["value"] for id, entry in result.values.items()}
    return values, {id: check["verdict"] for id, check in result.checks.items()}


def member(folder, section, keys, year=2008, more=""):
    """One member under given forces: its values and its verdicts, without their prefix."""
    text = f'sections.s = {{ {section} }}\nsteel_members.m = {{ section = "s", {keys} }}\n{more}'
    found = calculated(project(folder, text, year))
    return [{id.removeprefix("steel_members.m."): item for id, item in each.items()} for each in found]

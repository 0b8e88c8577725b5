"""Helpers that several test modules share."""

import math
import os
import re
import shutil
import subprocess
import sys
from html import unescape
from pathlib import Path

import pytest

import prumo

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "projects"
CASES = ROOT / "tests" / "cases"
# In zone 1 the base shear is 1 % of the weight. Its memorial is as short as one can be.
SMALL_PRISM = """format = 1
project.title = "Prism"
codes.seismic = "NBR 15421:2023"
prism = { height = 30, size_x = 10, size_y = 10, density = 300, slices = 2 }
seismic.zone = 1
"""


def copy_example(name, folder, *, inputs_only=False):
    if inputs_only:
        folder.mkdir(parents=True)
        shutil.copy(EXAMPLES / name / "project.toml", folder)
    else:
        shutil.copytree(EXAMPLES / name, folder)
    return folder


def write(folder, name, text):
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")


def rewrite(folder, *changes, name="project.toml"):
    text = (folder / name).read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    write(folder, name, text)


def line_of(folder, fragment, name="project.toml"):
    lines = (folder / name).read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if fragment in line)


def numbers(folder, settings=None):
    return {id: entry["value"] for id, entry in prumo.check(folder, settings=settings).values.items()}


def problems(folder, settings=None):
    with pytest.raises(prumo.InputError) as refusal:
        prumo.check(folder, settings=settings)
    return refusal.value.problems


def run(*arguments, cwd=None, env=None):
    command = [sys.executable, "-m", "prumo", *map(str, arguments)]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | (env or {})
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", check=False)


def tree(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]+>", "", html)).split())


def page(site, name):
    return (site / name).read_text(encoding="utf-8")


def calculator(printed, decimal_mark="."):
    """Evaluates printed arithmetic as a pocket calculator would. It shares no code with Prumo."""
    text = printed.replace(".", "").replace(",", ".") if decimal_mark == "," else printed.replace(",", "")
    for old, new in {"·": "*", "−": "-", "^": "**", "√": "sqrt", "°": "", ";": ",", "á": "a", "í": "i"}.items():
        text = text.replace(old, new)
    text = re.sub(r"\|([^|]+)\|", r"abs(\1)", "".join(text.split()))
    in_degrees = {"sin": math.sin, "sen": math.sin, "cos": math.cos, "tan": math.tan, "tg": math.tan}
    keys = {name: lambda angle, key=key: key(math.radians(angle)) for name, key in in_degrees.items()}
    keys |= {"exp": math.exp, "sqrt": math.sqrt, "ln": math.log, "abs": abs, "max": max, "min": min, "π": math.pi}
    return eval(text, {"__builtins__": keys})


def printed_steps(html):
    """(id, substitution, result) of each step that substitutes numbers."""
    for id, step in re.findall(r'<div class="step" id="([^"]+)">(.*?)</div>', html, re.DOTALL):
        found = re.search(r'<span class="substitution">(.*)=&nbsp;<span class="result[^"]*">([^<]*)', step, re.DOTALL)
        if found:
            yield id, text_of(found[1]), re.match(r"−?[\d.,]+", found[2].removeprefix("R$\u00a0"))[0]


def assert_substitutions_hold(folder):
    """Returns how many there were."""
    count = 0
    for path in folder.glob("*.html"):
        html = path.read_text(encoding="utf-8")
        mark = "," if '<html lang="pt-BR">' in html else "."
        for id, substitution, result in printed_steps(html):
            last_place = 10.0 ** -len(result.partition(mark)[2])
            printed = calculator(result, mark)
            allowed = min(last_place, 1e-3 * abs(printed)) + 1e-9
            assert calculator(substitution, mark) == pytest.approx(printed, abs=allowed), (id, substitution)
            count += 1
    return count


def barriers(browser, address):
    """What axe-core finds on a page, by all its rules."""
    from axe_playwright_python.sync_playwright import Axe

    with browser.new_page() as tab:
        tab.goto(address)
        return [(each["id"], each["nodes"][0]["html"][:150]) for each in Axe().run(tab).response["violations"]]

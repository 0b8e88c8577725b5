"""Whatever is done to a project's keys, the outcome is a result or a located error."""

import math
import random
import shutil
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prumo
from support import CASES, EXAMPLES

VALUES = [0, 1, -1, 3, 1e300, 0.05, True, "", "all", "A1", "2 m", [], [[]], [1, 2], {}, {"a": 1}, [{}]]
MEMBERS = [EXAMPLES / "steel-office", CASES / "steel-members", CASES / "concrete-columns"]


def keys(item, prefix=""):
    for key, inner in item.items() if isinstance(item, dict) else enumerate(item, 1):
        yield f"{prefix}{key}"
        if isinstance(inner, dict | list):
            yield from keys(inner, f"{prefix}{key}.")


@pytest.mark.parametrize(
    "folder",
    [
        EXAMPLES / "office",
        EXAMPLES / "l-building",
        CASES / "portal",
        CASES / "storey-tables",
        CASES / "prism",
        EXAMPLES / "wind-earthquake",
        *MEMBERS,
    ],
    ids=lambda path: path.name,
)
@settings(max_examples=35)
@given(data=st.data())
def test_a_changed_key_never_gives_a_traceback_or_a_nan(folder, data):
    document = tomllib.loads((folder / "project.toml").read_text(encoding="utf-8"))
    change = {data.draw(st.sampled_from(list(keys(document)))): data.draw(st.sampled_from(VALUES))}
    try:
        assert all(math.isfinite(entry["value"]) for entry in prumo.check(folder, settings=change).values.values())
    except prumo.InputError as error:
        assert all(problem.file and problem.message for problem in error.problems)


@pytest.mark.parametrize(
    "name", ["storey-tables/project.toml", "storey-tables/concreto.csv", "portal/project.toml", "prism/overrides.toml"]
)
def test_damaged_bytes_never_give_a_traceback_or_a_nan(tmp_path, name):
    file = shutil.copytree((CASES / name).parent, tmp_path / "p") / (CASES / name).name
    data, chance, outcomes = file.read_bytes(), random.Random(name), set()
    pieces = [b"", *(each.encode() for each in "\"'[]{},;.=#\n\0“”\u00a0-09e\\"), b"\xff", b"nan", b"1e999"]
    for _ in range(60):
        at = chance.randrange(len(data))
        file.write_bytes(data[:at] + chance.choice(pieces) + data[at + chance.choice([0, 1, 1, 9]) :])
        try:
            outcomes.add(all(math.isfinite(each["value"]) for each in prumo.check(file.parent).values.values()))
        except prumo.InputError as error:
            outcomes.add(all(problem.file and problem.message for problem in error.problems))
    assert outcomes == {True}

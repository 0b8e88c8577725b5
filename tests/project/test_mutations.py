"""Whatever is done to a project's keys, the outcome is a result or a located error."""

import math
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
        *MEMBERS,
    ],
    ids=lambda path: path.name,
)
@settings(max_examples=50)
@given(data=st.data())
def test_a_changed_key_never_gives_a_traceback_or_a_nan(folder, data):
    document = tomllib.loads((folder / "project.toml").read_text(encoding="utf-8"))
    change = {data.draw(st.sampled_from(list(keys(document)))): data.draw(st.sampled_from(VALUES))}
    try:
        assert all(math.isfinite(entry["value"]) for entry in prumo.check(folder, settings=change).values.values())
    except prumo.InputError as error:
        assert all(problem.file and problem.message for problem in error.problems)

"""Reads the tables that sit beside each standard's code."""

import tomllib
from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def tables(package: str) -> dict[str, Any]:
    return tomllib.loads(files(package).joinpath("tables.toml").read_text(encoding="utf-8"))


def bracket(knots: Sequence[float], x: float) -> int:
    """The interval that holds `x`: `knots[i]` to `knots[i + 1]`. Past either end, the nearest one."""
    return min(max(bisect_right(knots, x) - 1, 0), len(knots) - 2)

"""The catalogue of rolled steel sections."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from prumo.errors import suggest


@cache
def catalogue() -> dict[str, list[float]]:
    """By name: d, bf, tw, tf and the fillet's radius, in mm."""
    return tomllib.loads(files(__package__).joinpath("profiles.toml").read_text(encoding="utf-8"))


def catalogue_name(typed: str) -> str:
    """From "w310 x 44,5" to "W 310x44.5"."""
    parts = re.fullmatch(r"([A-Z]+)([0-9]+)[X×]([0-9]+(?:[.,][0-9]+)?)", "".join(typed.upper().split()))
    name = f"{parts[1]} {parts[2]}x{float(parts[3].replace(',', '.')):g}" if parts else typed
    if name not in catalogue():
        raise ValueError(f'"{typed}" is not in the catalogue of W and HP sections. {suggest(name, catalogue())}')
    return name

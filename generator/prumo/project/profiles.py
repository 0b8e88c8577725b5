"""The catalogue of steel profiles, and their names as engineers type them."""

import math
import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Literal

from prumo.errors import suggest
from prumo.trace.text import Designation

Shape = Literal["rolled-i", "welded-i", "angle", "double-angle", "channel", "rod"]

SIZES: Mapping[Shape, tuple[str, ...]] = {
    "rolled-i": ("d", "bf", "tw", "tf", "r"),
    "welded-i": ("d", "bf", "tw", "tf"),
    "angle": ("b", "t"),
    "double-angle": ("b", "t"),
    "channel": ("d", "bf", "tw", "tf"),
    "rod": ("d",),
}
_INCH = 25.4
_NUMBER = r"(?:(\d{1,2})[ .-])?(\d{1,2})/([1-9]\d?)|(\d{1,4}(?:\.\d{1,3})?)"


@dataclass(frozen=True)
class Profile:
    """`sizes` are in m. `slope` is that of a channel's flanges."""

    name: str
    shape: Shape
    sizes: Mapping[str, float]
    slope: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", Designation(self.name))

    @property
    def family(self) -> str:
        return family_of(self.name)


def family_of(name: str) -> str:
    return re.split(r"(?<=\D)(?=\d)|\s", name.upper())[0]


def with_pairs(profiles: Mapping[str, Profile]) -> dict[str, Profile]:
    """Each angle whose name starts with L also comes back to back, as 2L."""
    angles = (each for each in profiles.values() if each.shape == "angle" and each.name.startswith("L"))
    return {**profiles, **{f"2{each.name}": Profile(f"2{each.name}", "double-angle", each.sizes) for each in angles}}


@cache
def catalogue() -> dict[str, Profile]:
    tables = tomllib.loads(files(__package__).joinpath("profiles.toml").read_text(encoding="utf-8"))
    return with_pairs(
        {
            name: Profile(
                name, shape, {k: mm / 1000 for k, mm in zip(keys, row, strict=True)}, (shape == "channel") / 6
            )
            for shape, keys in SIZES.items()
            for name, row in tables.get(shape, {}).items()
        }
    )


def _folded(name: str) -> str:
    return "".join(name.upper().replace("×", "X").replace(",", ".").split())


def profile_name(typed: str, own: Collection[str] = ()) -> str:
    """From "w310 x 44,5" to "W 310x44.5". The user's own names come first."""
    for name in (*own, *(f"2{name}" for name in own if name.startswith("L"))):
        if _folded(name) == _folded(typed):
            return name
    family, numbers = _parts(typed)
    named = {name: _parts(name)[1] for name in catalogue() if name.startswith(f"{family} ")}
    alike = {name: sizes for name, sizes in named.items() if len(sizes) == len(numbers) and all(numbers)}
    if not alike:
        advice = suggest(typed, [*own, *catalogue()]) or 'Names are written as "W 310x44.5" or "2L 50.8x6.35".'
    else:
        nearest = min(alike, key=lambda name: _distance(alike[name], numbers))
        if _is_same(family, alike[nearest], numbers):
            return nearest
        advice = f'Did you mean "{nearest}"?'
    raise ValueError(f'"{typed}" is not in the catalogue. {advice} Profiles of your own go in [profiles].')


def _parts(typed: str) -> tuple[str, list[float]]:
    """The family, and the numbers of the name with any inches turned into mm."""
    text = re.sub(r"\(H\)|MM|KG/M", "", typed.upper().replace(",", ".")).replace("×", "X").strip()
    text = re.sub("^[Ø⌀Φ]", "BR", re.sub("''|[”″]", '"', text))
    head = re.fullmatch(r"(2? ?[A-Z]{1,3}?)[ -]*(\d.{0,40})", text)
    parts = [re.fullmatch(f'(?:{_NUMBER}) *(")?', part.strip()) for part in head[2].split("X")] if head else []
    if not head or not all(parts):
        return "", []
    family, numbers = head[1].replace(" ", ""), []
    is_angle = family in ("L", "2L")
    in_inches = is_angle and ("/" in text or '"' in text)
    for whole, top, bottom, plain, mark in (part.groups() for part in parts if part):
        number = float(plain) if plain else int(whole or 0) + int(top) / int(bottom)
        numbers.append(number * (_INCH if mark or top or in_inches else 1))
    # Both legs of an angle may be written.
    return family, numbers[1:] if is_angle and len(numbers) == 3 and numbers[0] == numbers[1] else numbers


def _distance(listed: list[float], typed: list[float]) -> float:
    return sum(weight * abs(math.log(a / b)) for weight, a, b in zip((3, 1), listed, typed, strict=False))


def _is_same(family: str, listed: list[float], typed: list[float]) -> bool:
    """Inch sizes are rounded in many ways, so those match within that rounding."""
    allowed = {"L": (0.6, 0.061), "2L": (0.6, 0.061), "U": (0.5, 0.051), "BR": (0.061,)}.get(family, (0, 0))
    return all(abs(a - b) <= margin for a, b, margin in zip(listed, typed, allowed, strict=True))

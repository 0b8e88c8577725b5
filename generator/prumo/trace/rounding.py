"""How many digits of a number are printed."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

SIGNIFICANT = 4
_MOST_PLACES = 12
_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)


def to_places(number: float, places: int) -> Decimal:
    """Rounded half up, as a calculator does, and never to a negative zero."""
    result = Decimal(f"{number:.14g}").quantize(Decimal(1).scaleb(-places), context=_CONTEXT)
    return result if result else abs(result)


def places_for(number: float, digits: int = SIGNIFICANT) -> int:
    """The decimal places that show `digits` figures, or the number in full if it is about that short."""
    if abs(number) < 10.0**-_MOST_PLACES:
        return 0
    places = min(max(digits - 1 - math.floor(math.log10(abs(number))), 0), _MOST_PLACES)
    for exact in range(places + 2):
        if math.isclose(round(number, exact), number, rel_tol=1e-12):
            return exact
    return places


@lru_cache(16384)
def rounded(number: float, digits: int = SIGNIFICANT) -> Decimal:
    return to_places(number, places_for(number, digits))


def column_places(numbers: Iterable[float]) -> int:
    """One number of places for a column: what its largest entry needs, or one more for the sake of small ones."""
    sizes = [abs(number) for number in numbers if number]
    if not sizes:
        return 0
    most = places_for(max(sizes) * (1 + 1e-9))
    is_exact = all(math.isclose(round(size, most + 1), size, rel_tol=1e-12) for size in sizes)
    if is_exact or min(sizes) * 10**most < 100:
        most += 1
    return min(max(map(places_for, sizes)), most)


def digits_to_tell_apart(first: float, second: float) -> int:
    """Enough digits that two different numbers do not print alike."""
    digits = SIGNIFICANT
    while digits < 9 and first != second and rounded(first, digits) == rounded(second, digits):
        digits += 1
    return digits

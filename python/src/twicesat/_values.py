"""Checks of the caller's values. Python would take a bool for a number, and bytes or a dict for a list."""

import numbers
import reprlib
from collections.abc import Hashable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from ._results import InputError


def unexpected(wanted: str, value: object) -> InputError:
    return InputError(f"expected {wanted}, found the {type(value).__name__} {reprlib.repr(value)}")


def elements(value: Any, wanted: str) -> Iterator[Any]:
    """Iterate over a collection, unless that would give characters, bytes, keys or the titles of a table."""
    if isinstance(value, (str, bytes, bytearray, memoryview, Mapping)) or hasattr(value, "columns"):
        raise unexpected(wanted, value)
    try:
        return iter(value)
    except TypeError:
        raise unexpected(wanted, value) from None


def integer(value: object, wanted: str) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise unexpected(wanted, value)
    return int(value)


def truth(value: object, subject: object) -> bool:
    if not isinstance(value, Hashable) or value not in {True, False}:
        raise unexpected(f"True or False for {subject!r}", value)
    return bool(value)


def spell_number(number: object) -> str:
    """Spell a number exactly. A float is the decimal that it prints as, so 0.9 is 9/10."""
    if isinstance(number, bool) or not isinstance(number, (numbers.Real, Decimal)):
        raise unexpected("a number", number)
    if not isinstance(number, numbers.Rational):
        return str(number)
    numerator = Decimal(int(number.numerator))  # which prints at any length, unlike an int
    denominator = Decimal(int(number.denominator))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"

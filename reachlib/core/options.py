"""Checking the values of methods' options."""

from numbers import Integral
from typing import Any

from reachlib.core.errors import OptionError

LARGEST_CAP = 400_000_000  # keeps every position in a list of pairs or entries within 32 bits
LARGEST_SEED = 2**64 - 1


def whole_number(option: str, value: Any, most: int = LARGEST_CAP, least: int = 0) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    raise OptionError(f"{option} must be a whole number from {least} to {most:,}, not {value!r}.")

"""Sets of small numbers as rows of 64-bit words."""

import numpy as np

from reachlib.core.adjacency import Words
from reachlib.core.kernel import inner_kernel, interpreted_as

_BITS = [np.uint64(1 << place) for place in range(64)]


@inner_kernel
@interpreted_as(lambda column: _BITS[column & 63])
def bit_for(column: int) -> np.uint64:
    """The word in which only the bit of `column` is set."""
    return np.uint64(1) << np.uint64(column & 63)


@inner_kernel
def has_bit(rows: Words, row: int, column: int) -> bool:
    return (rows[row, column >> 6] & bit_for(column)) != 0


@inner_kernel
@interpreted_as(lambda word: int(word).bit_count())
def count_bits(word: np.uint64) -> int:
    """The compiler knows this loop, and puts one instruction in its place."""
    count = 0
    while word != 0:
        word &= word - np.uint64(1)
        count += 1
    return count


@inner_kernel
@interpreted_as(lambda word: (int(word) & -int(word)).bit_length() - 1)
def lowest_bit(word: np.uint64) -> int:
    """The place of the lowest bit that is set, in a word that is not zero."""
    return count_bits(~word & (word - np.uint64(1)))


@inner_kernel
def add_row(rows: Words, row: int, other: int) -> None:
    """One operation on whole rows is quick in the interpreter too."""
    np.bitwise_or(rows[row], rows[other], rows[row])

"""Gives the names in a large table their ids, in order of first appearance.

pyarrow can do this for any names, but for millions it would take most of the reading time. So
small integers index an array, and text goes through a hash table that holds short names whole.
"""

import secrets
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from reachlib.core.adjacency import NONE, Ints, Words
from reachlib.core.kernel import compiled, inner_kernel, kernel
from reachlib.core.limits import check_graph_size

MANY_ENTRIES = 2_000_000  # below this pyarrow is done before the compiler would be
SHORT = 7  # a name of up to this many bytes fits into its key, beside its length

Bytes = NDArray[np.uint8]


def number_names(arrays: Sequence[Any]) -> tuple[Any, Ints]:
    """The distinct names in these arrays of integers or strings, and the id of every entry."""
    entries = sum(map(len, arrays))
    if all(array.type == pa.int64() for array in arrays):
        largest = max(pc.max(array).as_py() for array in arrays)
        return _by_position(arrays, largest) if largest < 4 * entries else _by_pyarrow(arrays)
    strings = [array.cast(pa.string()) for array in arrays]
    return _by_hashing(strings) if entries >= MANY_ENTRIES else _by_pyarrow(strings)


def _by_pyarrow(arrays: Sequence[Any]) -> tuple[Any, Ints]:
    encoded = pa.chunked_array(arrays).dictionary_encode().chunks
    ids = np.concatenate([chunk.indices.to_numpy() for chunk in encoded])
    return encoded[-1].dictionary.cast(pa.string()), ids


def _by_position(arrays: Sequence[Any], largest: int) -> tuple[Any, Ints]:
    id_of = np.full(largest + 1, NONE, np.int32)
    names, ids, count = [], [], 0
    for array in arrays:
        numbers = array.to_numpy()
        found = id_of.take(numbers)
        unknown = np.flatnonzero(found == NONE)
        new = pc.unique(array.take(unknown))  # in order of first appearance
        id_of[new.to_numpy()] = np.arange(count, count + len(new))
        found[unknown] = id_of[numbers[unknown]]
        count += len(new)
        check_graph_size(count, 0)
        names.append(new)
        ids.append(found)
    return pa.concat_arrays(names).cast(pa.string()), np.concatenate(ids)


class NameTexts(NamedTuple):
    """Names laid end to end, as pyarrow stores them."""

    start: Ints  # start[i]: where name i begins; one more entry closes the last
    text: Bytes


def _by_hashing(arrays: Sequence[Any]) -> tuple[Any, Ints]:
    salt = np.uint64(secrets.randbits(64) | 1)  # so that no file can be made to collide
    blocks = [_texts_of(array) for array in arrays]
    # Room for every entry to be new. Pages that are never written cost no memory.
    known = NameTexts(
        np.zeros(sum(map(len, arrays)) + 1, np.int32),
        np.empty(sum(len(block.text) for block in blocks), np.uint8),
    )
    slots, count, ids = np.zeros((1, 2), np.uint64), 0, []
    for block in blocks:
        if (needed := 3 * (count + len(block.start)) // 2) > len(slots):
            larger = np.zeros((1 << needed.bit_length(), 2), np.uint64)
            slots = compiled(moved_into)(larger, slots, salt)
        found, count = compiled(look_up_or_add)(block, slots, known, count, salt)
        check_graph_size(count, 0)
        ids.append(found)
    parts = known.start[: count + 1].copy(), known.text[: known.start[count]].copy()
    return pa.StringArray.from_buffers(count, *map(pa.py_buffer, parts)), np.concatenate(ids)


def _texts_of(array: Any) -> NameTexts:
    _, starts, text = array.buffers()
    start = np.frombuffer(starts, np.int32, len(array) + 1, 4 * array.offset)
    texts = NameTexts(start, np.frombuffer(text or b"", np.uint8))
    for part in texts:
        part.flags.writeable = False  # some buffers are and some are not; compile for one kind
    return texts


@kernel
def look_up_or_add(
    block: NameTexts, slots: Words, known: NameTexts, count: int, salt: np.uint64
) -> tuple[Ints, int]:
    """The id of each name in the block, and the new number of known names.

    slots[s] holds a key and an id, or zeros. Keys are made in a pass of their own, so that the
    second loop is short enough for the processor to wait for several slots at once.
    """
    keys = np.empty(len(block.start) - 1, np.uint64)
    for entry in range(len(keys)):
        keys[entry] = key_of(block, entry, salt)
    ids = np.empty(len(keys), np.int32)
    for entry, key in enumerate(keys):
        slot = home_slot(key, len(slots), salt)
        while slots[slot, 0] != 0:
            if slots[slot, 0] == key and is_same(block, entry, known, np.int64(slots[slot, 1])):
                break
            slot = (slot + 1) & (len(slots) - 1)
        if slots[slot, 0] == 0:
            slots[slot, 0] = key
            slots[slot, 1] = count
            append_name(block, entry, known, count)
            count += 1
        ids[entry] = slots[slot, 1]
    return ids, count


@kernel
def moved_into(larger: Words, slots: Words, salt: np.uint64) -> Words:
    for old in range(len(slots)):
        if slots[old, 0] != 0:
            slot = home_slot(slots[old, 0], len(larger), salt)
            while larger[slot, 0] != 0:
                slot = (slot + 1) & (len(larger) - 1)
            larger[slot, 0] = slots[old, 0]
            larger[slot, 1] = slots[old, 1]
    return larger


@inner_kernel
def key_of(block: NameTexts, entry: int, salt: np.uint64) -> np.uint64:
    """A 1 followed by the bytes of a short name; for a long one, a hash with its top bit set."""
    first, end = block.start[entry], block.start[entry + 1]
    key = np.uint64(1)
    if end - first <= SHORT:
        for place in range(first, end):
            key = (key << np.uint64(8)) | np.uint64(block.text[place])
        return key
    for place in range(first, end):
        key = (key ^ (key >> np.uint64(29)) ^ np.uint64(block.text[place])) * salt
    return key | (np.uint64(1) << np.uint64(63))


@inner_kernel
def home_slot(key: np.uint64, size: int, salt: np.uint64) -> Any:
    mixed = key * salt
    mixed = (mixed ^ (mixed >> np.uint64(32))) * salt
    return np.int64(mixed >> np.uint64(32)) & (size - 1)


@inner_kernel
def is_same(block: NameTexts, entry: int, known: NameTexts, node: Any) -> bool:
    """Whether a name is the known one that has the same key."""
    first = block.start[entry]
    length = block.start[entry + 1] - first
    if length <= SHORT:
        return True
    other = known.start[node]
    same = known.start[node + 1] - other == length
    place = 0
    while same and place < length:
        same = block.text[first + place] == known.text[other + place]
        place += 1
    return same


@inner_kernel
def append_name(block: NameTexts, entry: int, known: NameTexts, node: int) -> None:
    end = known.start[node]
    for place in range(block.start[entry], block.start[entry + 1]):
        known.text[end] = block.text[place]
        end += 1
    known.start[node + 1] = end

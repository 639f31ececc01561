"""The closure, with each row compressed by PWAH-8 (van Schaik and de Moor 2011).

Nodes are numbered as a depth-first walk finishes them, which puts what a node reaches into long
runs. A row is cut into *blocks* of 7 bits, and stored in *words* of 8 *partitions*. A partition is
a *literal*, which is one block, or a *fill*: 6 bits that count blocks of all zeros or all ones.
Fills of one kind that follow each other in a word are the digits of one longer count.

We keep the flag that tells the two apart beside its partition, so that a partition is a byte. An
index of each word's first block lets a query decode one word only.

Build O(edges × words in a row), query O(log words), space O(nodes²) bits at worst.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reachlib.algorithms.reduction.node_set import add_node, new_node_set, take_first
from reachlib.algorithms.rivals.dominance import sources_of
from reachlib.algorithms.rivals.tree_cover.index import first_at_least
from reachlib.algorithms.rivals.walk import depth_first_walk
from reachlib.core.adjacency import Adjacency, Ints, graph_size, node_count, renamed
from reachlib.core.errors import LimitError
from reachlib.core.kernel import inner_kernel, kernel, run
from reachlib.core.options import whole_number
from reachlib.core.oracle import Oracle, Scratch

MAX_WORDS = 20_000_000
BLOCK_BITS, FULL = 7, 127
ZEROS, ONES = 128, 192  # the top two bits of a fill
DIGIT_BITS, DIGIT = 6, 63


class PackedRows(NamedTuple):
    number: Ints  # number[v]: v's row and column
    start: Ints  # start[i]: the first word of row i; one more entry closes the last row
    parts: NDArray[np.uint8]  # the partitions, eight to a word
    first_block: Ints  # first_block[w]: the block with which word w begins


class Union(NamedTuple):
    """The blocks of a row in the making that are not all zeros."""

    bits: Ints  # bits[b]: those of block b
    stop: Ints  # stop[b]: the end of the longest run of such blocks that begins at b
    listed: Ints  # the blocks at which some run begins


def build(dag: Adjacency, *, max_words: int = MAX_WORDS) -> Oracle:
    max_words = whole_number("max_words", max_words)
    count, work = node_count(dag), graph_size(dag)
    number = run(depth_first_walk, dag, sources_of(dag), False, work=work).finish
    longest = count // (8 * BLOCK_BITS) + 2
    room = min(max_words, count * longest) + longest  # only the pages that get written take memory
    start, parts = np.zeros(count + 1, np.int32), np.zeros(8 * room, np.uint8)
    rows = PackedRows(number, start, parts, np.empty(room, np.int32))
    done = run(pack_closure, run(renamed, dag, number, work=work), rows, max_words, work=work)
    if done < count:
        raise LimitError(
            f"The compressed closure passes the limit of {max_words:,} words after {done:,} of its "
            f"{count:,} rows; use the method auto, or raise max_words."
        )
    words = int(start[count])
    rows = PackedRows(number, start, parts[: 8 * words].copy(), rows.first_block[:words].copy())
    return Oracle(rows, reaches, entries=2 * words, details={"words": words})


@kernel
def pack_closure(dag: Adjacency, rows: PackedRows, max_words: int) -> int:
    """Each row is its own bit and the rows of its successors. Returns how many rows fit."""
    blocks = node_count(dag) // BLOCK_BITS + 1
    union = Union(
        np.zeros(blocks, np.int32), np.zeros(blocks, np.int32), np.empty(blocks, np.int32)
    )
    sorter = new_node_set(blocks)
    for node in range(node_count(dag)):
        own = node // BLOCK_BITS
        runs = add_run(union, 0, own, own + 1, 1 << node % BLOCK_BITS)
        last = dag.start[node + 1] - 1
        for edge in range(last, dag.start[node] - 1, -1):
            head = dag.head[edge]
            # A successor that an earlier one reaches has nothing to add.
            is_known = (union.bits[head // BLOCK_BITS] >> head % BLOCK_BITS) & 1 == 1
            if not (is_known or (edge < last and has_column(rows, dag.head[last], head))):
                runs = add_packed_row(union, runs, rows, head)
        for place in range(runs):
            add_node(sorter, union.listed[place])
        for place in range(runs):
            union.listed[place] = take_first(sorter)
        rows.start[node + 1] = pack_row(union, runs, rows, 8 * int(rows.start[node]))
        if rows.start[node + 1] > max_words:
            return node
    return node_count(dag)


@inner_kernel
def add_run(union: Union, runs: int, first: int, stop: int, bits: int) -> int:
    """Only full blocks come in runs of more than one. Returns the new number of runs."""
    if union.bits[first] == 0:
        union.listed[runs] = first
        runs += 1
    union.bits[first] |= bits
    union.stop[first] = max(union.stop[first], stop)
    return runs


@inner_kernel
def add_packed_row(union: Union, runs: int, rows: PackedRows, row: int) -> int:
    """A fill is added in one step, however long it is."""
    for word in range(rows.start[row], rows.start[row + 1]):
        block = int(rows.first_block[word])
        previous = shift = 0
        for part in rows.parts[8 * word : 8 * word + 8]:
            length, shift = blocks_in(int(part), previous, shift)
            previous = int(part)
            if length > 0 and bits_of(previous) != 0:
                runs = add_run(union, runs, block, block + length, bits_of(previous))
            block += length
    return runs


@inner_kernel
def blocks_in(part: int, previous: int, shift: int) -> tuple[int, int]:
    """How many blocks a partition stands for, and the place value of its digit as a shift."""
    if part < ZEROS:
        return 1, 0
    shift = shift + DIGIT_BITS if part & ONES == previous & ONES else 0
    return (part & DIGIT) << shift, shift


@inner_kernel
def bits_of(part: int) -> int:
    """The bits of each block that a partition stands for."""
    return part if part < ZEROS else FULL * int(part >= ONES)


@inner_kernel
def pack_row(union: Union, runs: int, rows: PackedRows, slot: int) -> int:
    """Move the sorted runs into the partitions from `slot` on. Returns the next free word."""
    written = 0  # the blocks so far
    place = 0
    while place < runs:
        first = int(union.listed[place])
        bits = int(union.bits[first])
        stop = int(union.stop[first])
        place += 1
        while bits == FULL and place < runs:  # take in the runs that lie inside, or carry it on
            other = union.listed[place]
            if other > stop or (other == stop and union.bits[other] != FULL):
                break
            stop = max(stop, int(union.stop[other]))
            place += 1
        slot = put_fill(rows, slot, ZEROS, written, first)
        if bits == FULL:
            slot = put_fill(rows, slot, ONES, first, stop)
        else:
            slot = put_part(rows, slot, bits, first)
        written = stop
    for block in union.listed[:runs]:
        union.bits[block] = union.stop[block] = 0
    return (slot + 7) >> 3


@inner_kernel
def put_fill(rows: PackedRows, slot: int, kind: int, first: int, stop: int) -> int:
    """Lowest digit first. What the word has no room for is a fill of its own in the next."""
    while first < stop:
        length = min(stop - first, (1 << DIGIT_BITS * (8 - slot % 8)) - 1)
        digits = length
        while digits > 0:
            slot = put_part(rows, slot, kind | (digits & DIGIT), first)
            digits >>= DIGIT_BITS
        first += length
    return slot


@inner_kernel
def put_part(rows: PackedRows, slot: int, part: int, block: int) -> int:
    if slot % 8 == 0:
        rows.first_block[slot >> 3] = block
    rows.parts[slot] = part
    return slot + 1


@inner_kernel
def has_column(rows: PackedRows, row: int, column: int) -> bool:
    wanted = column // BLOCK_BITS
    after = first_at_least(rows.first_block, rows.start[row] + 1, rows.start[row + 1], wanted + 1)
    block = int(rows.first_block[after - 1])
    previous = shift = 0
    for part in rows.parts[8 * after - 8 : 8 * after]:
        length, shift = blocks_in(int(part), previous, shift)
        previous = int(part)
        block += length
        if block > wanted:
            return bool((bits_of(previous) >> column % BLOCK_BITS) & 1)
    return False


@inner_kernel
def reaches(rows: PackedRows, scratch: Scratch, source: int, target: int) -> bool:
    row = rows.number[source]
    column = rows.number[target]
    return column <= row and has_column(rows, row, column)  # a row ends with its own bit

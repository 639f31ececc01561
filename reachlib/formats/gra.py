"""The .gra format of the reachability benchmarks: a name, the node count, then `u: v w #`."""

import re

import numpy as np

from reachlib.core.adjacency import Ints
from reachlib.core.errors import GraphFormatError
from reachlib.core.limits import check_graph_size
from reachlib.formats.lines import blocks, line_at
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed, numbered_names

_TOP = re.compile(rb"\s*+(?:graph_for_greach\s++)?(\d{1,30})(?:\s+|\Z)")
_LISTS = re.compile(rb"(?:\s*+\d{1,9}+[ \t]*+:(?:[ \t]*+\d{1,9}+(?!\d))*+[ \t]*+#)*+\s*+")
_END = -1  # stands for the # that closes a list


def read_gra(data: bytes, options: Options) -> Parsed:
    top = _TOP.match(data)
    if not top:
        raise GraphFormatError("A .gra file begins with graph_for_greach and the number of nodes.")
    count = int(top[1])
    check_graph_size(count, 0)
    numbers = _numbers(data, top.end(), count)
    closings = np.flatnonzero(numbers == _END)
    if len(closings) != count:
        raise GraphFormatError(f"The file promises {count:,} nodes but lists {len(closings):,}.")
    if count and numbers.max() >= count:
        raise GraphFormatError(
            f"The file names node {numbers.max()}, but its {count:,} nodes count from 0."
        )
    openings = np.append(0, closings + 1)[:-1]
    owners = numbers[openings]
    if count and (lists := np.bincount(owners)).max() > 1:
        raise GraphFormatError(f"The file has two lines for node {lists.argmax()}.")
    numbers[openings] = _END
    tails = np.repeat(owners, closings - openings - 1)
    return Parsed(numbered_names(0, count), tails, numbers[numbers != _END], False)


def _numbers(data: bytes, start: int, count: int) -> Ints:
    """All numbers from `start` on, with `_END` for each #."""
    parts = [np.empty(0, np.int32)]
    for block in blocks(data, start):
        valid = _LISTS.match(block)
        if valid and valid.end() < len(block):
            raise GraphFormatError(
                f"The file promises {count:,} nodes, but line "
                f"{line_at(data, start + valid.end()):,} is cut short or is not like '0: 1 2 #'."
            )
        if not block.isspace():
            text = block.replace(b":", b" ").replace(b"#", b" %d " % _END)
            parts.append(np.fromstring(text, np.int32, sep=" "))
        start += len(block)
    return np.concatenate(parts)

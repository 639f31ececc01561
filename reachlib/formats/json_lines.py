"""JSON Lines: an object or a pair on each line. The fields are chosen as a table's columns are."""

import json
from functools import partial
from typing import Any

from reachlib.core.adjacency import Flags
from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import numbered_lines
from reachlib.formats.node_link import check_json, is_element, load_json, read_edges
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.records import narrowed, read_records
from reachlib.formats.table.keeping import Table


def read_json_lines(data: bytes, options: Options) -> Parsed:
    check_json(data)
    lines = list(numbered_lines(data))
    records: list[Any] = [load_json(line, number) for number, line in lines]
    if all(isinstance(record, list) or is_element(record) for record in records):
        return read_edges(records, options)
    for (number, _), record in zip(lines, records, strict=True):
        if not isinstance(record, dict):
            raise GraphFormatError(f"Line {number:,} of the JSON Lines is not an object.")
    table = read_records(records, options)
    own = partial(_without_edges, [line for _, line in lines], table)
    table.parsed.rewriters = {"jsonl": own} | table.converters()
    return table.parsed


def _without_edges(lines: list[str], table: Table, stays: Flags) -> bytes:
    lines = lines.copy()
    for change in table.changes(stays):
        if change.cells is None:
            lines[change.record - 1] = ""
            continue
        record = json.loads(lines[change.record - 1])
        for column, nodes in change.lists.items():
            key = table.layout.header[column]
            record[key] = narrowed(record[key], change.cells[column], nodes)
        lines[change.record - 1] = json.dumps(record, ensure_ascii=False)
    return "".join(f"{line}\n" for line in lines if line).encode()

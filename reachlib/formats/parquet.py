"""Parquet: pyarrow turns the table into CSV, which is then read like any edge list."""

import io
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv, parquet

from reachlib.core import limits as graph_limits
from reachlib.core.adjacency import Flags
from reachlib.core.errors import GraphFormatError, ReachlibError
from reachlib.formats import limits
from reachlib.formats.decoding import to_utf8
from reachlib.formats.options import Options
from reachlib.formats.parsed import Parsed
from reachlib.formats.records import cell_of, csv_line, narrowed, read_csv_of_records
from reachlib.formats.table.keeping import Table
from reachlib.formats.wording import reason

_UNPACKED = "Unpacked, the Parquet file"


def read_parquet(data: bytes, options: Options) -> Parsed:
    try:
        text = to_utf8(_as_csv(data), "utf-8", [])[0]
    except (ReachlibError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        problem = f"The Parquet file is damaged or incomplete ({reason(error)})."
        raise GraphFormatError(problem) from None
    table = read_csv_of_records(text, options)
    table.parsed.rewriters = {"parquet": partial(_without_edges, data, table)} | table.converters()
    return table.parsed


def _as_csv(data: bytes) -> bytes:
    about = parquet.read_metadata(pa.BufferReader(data))
    groups = [about.row_group(group) for group in range(about.num_row_groups)]
    limits.check_count(about.num_rows, graph_limits.MAX_EDGES, "rows")
    limits.check_count(about.num_columns, limits.MAX_COLUMNS, "columns")
    limits.check_bytes(sum(g.total_byte_size for g in groups), limits.MAX_UNPACKED_BYTES, _UNPACKED)
    values = sum(g.column(at).num_values for g in groups for at in range(g.num_columns))
    limits.check_bytes(2 * values, limits.MAX_UNPACKED_BYTES, _UNPACKED)
    # As dictionaries, since one long string can be used by every row.
    leaves = [about.schema.column(at).path for at in range(about.num_columns)]
    file = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=leaves)
    names = ["" if name.startswith("__index_level_") else name for name in file.schema_arrow.names]
    if len(names) < 2:
        raise GraphFormatError("The Parquet file has only one column, and an edge needs two.")
    text = io.BytesIO()
    text.write(csv_line(names))
    for batch in file.iter_batches(use_threads=False):
        size = text.tell() + sum(map(_decoded_size, batch.columns))
        limits.check_bytes(size, limits.MAX_UNPACKED_BYTES, _UNPACKED)
        table = pa.table([*map(_as_text, batch.columns)], names=names)
        csv.write_csv(table, text, csv.WriteOptions(include_header=False))
    return text.getvalue()


def _decoded_size(column: Any) -> int:
    if pa.types.is_dictionary(column.type):
        return pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0
    if pa.types.is_struct(column.type):
        return sum(map(_decoded_size, column.flatten()))
    return _decoded_size(column.values) if pa.types.is_nested(column.type) else column.nbytes


def _as_text(column: Any) -> Any:
    """Whole numbers stay numbers, which are written without quotes and read faster."""
    if pa.types.is_integer(column.type):
        return column
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_floating(column.type):  # pandas keeps ids so in a column with gaps
        column = pc.if_else(pc.is_nan(column), None, column)
        try:
            return column.cast(pa.int64())
        except pa.ArrowInvalid:
            return column
    try:
        texts = column.cast(pa.string())
    except pa.ArrowException:
        texts = pa.array(map(cell_of, column.to_pylist()), pa.string())
    return pc.if_else(pc.equal(texts, ""), None, texts)


def _without_edges(data: bytes, table: Table, stays: Flags) -> bytes:
    whole = parquet.ParquetFile(pa.BufferReader(data)).read()
    is_kept, changed = np.ones(len(whole), bool), dict[int, list[Any]]()
    for change in table.changes(stays):
        is_kept[row := change.record - 1] = change.cells is not None
        for column, nodes in change.lists.items():
            if column not in changed:
                changed[column] = whole[column].to_pylist()
            cell = change.cells[column] if change.cells else ""
            changed[column][row] = narrowed(changed[column][row], cell, nodes)
    for column, values in changed.items():
        whole = whole.set_column(column, whole.field(column), pa.array(values, whole[column].type))
    file = io.BytesIO()
    parquet.write_table(whole.filter(is_kept), file)
    return file.getvalue()

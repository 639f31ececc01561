"""Records with named fields, from JSON or Parquet, written out as CSV for the reader of tables."""

import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from reachlib.core.errors import GraphFormatError, OptionError
from reachlib.formats import limits
from reachlib.formats.options import Options
from reachlib.formats.selection import as_text
from reachlib.formats.table.keeping import Table
from reachlib.formats.table.layout import RECORDS
from reachlib.formats.table.reader import table_of

_NAME_KEYS = "id", "key", "name", "label"


def read_csv_of_records(text: bytes, options: Options) -> Table:
    if options.separator is not None or options.header is not None:
        raise OptionError("Separator and header are for text; this file names its own fields.")
    return table_of(text, replace(options, format=None, separator=",", header=True, ending=RECORDS))


def read_records(records: Sequence[dict[str, Any]], options: Options) -> Table:
    keys = list(dict.fromkeys(key for record in records for key in record))
    if len(keys) < 2:
        raise GraphFormatError("The records have fewer than two fields, and an edge needs two.")
    limits.check_count(len(keys), limits.MAX_COLUMNS, "columns")
    limits.check_count(len(keys) * len(records), limits.MAX_SHEET_CELLS, "cells")
    text = io.BytesIO(csv_line(keys))
    text.seek(0, io.SEEK_END)
    text.writelines(csv_line(map(record.get, keys)) for record in records)
    return read_csv_of_records(text.getvalue(), options)


def csv_line(values: Iterable[Any]) -> bytes:
    cells = (text and '"' + text.replace('"', '""') + '"' for text in map(cell_of, values))
    try:
        return (",".join(cells) + "\n").encode()
    except UnicodeEncodeError:
        raise GraphFormatError("A value in the file is not valid Unicode.") from None


def cell_of(value: Any) -> str:
    """An object stands for its id, and a list is spelled as `table.lists` reads it."""
    if isinstance(value, dict):
        return next((cell_of(value[key]) for key in _NAME_KEYS if key in value), "")
    if isinstance(value, list):
        return json.dumps(list(map(cell_of, value)), ensure_ascii=False) if value else ""
    return as_text(value)


def narrowed(value: Any, cell: str, nodes: list[str]) -> Any:
    """A field's value once it names only `nodes`; `cell` is the same as text."""
    if isinstance(value, list):
        return [item for item in value if cell_of(item) in nodes]
    return cell if nodes else None

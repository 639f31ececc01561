"""Standard output: results, for people or as JSON."""

import argparse
import json
import re
from collections.abc import Iterable
from typing import Any

_NEEDS_NO_QUOTES = re.compile(r'(?!.*->)[^\s"](.*\S)?')


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")


def print_json(**fields: Any) -> None:
    print(json.dumps(fields))


def shown(name: str) -> str:
    """A name as it is, or as a JSON string if it could be misread or would steer the terminal."""
    return name if name.isprintable() and _NEEDS_NO_QUOTES.fullmatch(name) else json.dumps(name)


def with_arrows(names: Iterable[str]) -> str:
    return " -> ".join(map(shown, names))

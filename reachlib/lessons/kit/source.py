"""A kernel as the learner reads it: without its reports, and with the line that did the work."""

import ast
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

_TRACE_ARGUMENT = re.compile(r"(, )?\btrace(: Trace \| None( = None)?|=trace)?\b(?=[,)]|$)")
NEARBY = 4  # statements on either side of a report that may be what it reports


@cache
def source_at(file: str, line: int) -> tuple[dict[str, Any], list[int]]:
    """The function that made a report at this line, and which of its lines the report is about."""
    text = Path(file).read_text("utf-8")
    functions = (node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef))
    function = next(node for node in functions if line in _span(node))
    reports = list(_reports(function))
    hidden = {number for report, _, _ in reports for number in _span(report)}
    numbers, lines = [], []
    for number in _span(function):
        whole = text.splitlines()[number - 1]
        shown = _TRACE_ARGUMENT.sub("", whole)
        if number not in hidden and (shown == whole or shown.strip(" ,")):
            numbers.append(number)
            lines.append(shown)
    work = next(_work(*found) for found in reports if line in _span(found[0]))
    listing = {"file": re.sub(r".*/(?=reachlib/)", "", Path(file).as_posix()), "lines": lines}
    return listing, [place for place, number in enumerate(numbers) if number in work]


def _span(node: ast.stmt) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _is_report(node: ast.stmt) -> bool:
    if isinstance(node, ast.Expr):  # in code that is never compiled
        return ast.unparse(node).startswith("trace(")
    return isinstance(node, ast.If) and "trace is not None" in ast.unparse(node.test)


def _reports(function: ast.stmt) -> Iterator[tuple[ast.stmt, list[ast.stmt], ast.stmt]]:
    """Each `if trace is not None:`, with the block that it stands in and that block's owner."""
    for owner in ast.walk(function):
        if isinstance(owner, ast.stmt):
            for block in getattr(owner, "body", []), getattr(owner, "orelse", []):
                yield from ((node, block, owner) for node in block if _is_report(node))


def _work(report: ast.stmt, block: list[ast.stmt], owner: ast.stmt) -> range:
    """The lines of the nearby statement that changes most of what is reported.

    In a branch that does no work, the report is about the test that led there.
    """
    place = block.index(report)
    before = block[max(0, place - NEARBY) : place][::-1]
    nearby = [node for node in before + block[place + 1 : place + 1 + NEARBY] if _does_work(node)]
    if not nearby:
        return range(owner.lineno, owner.lineno + 1)
    reported = _words(report) - {"trace"}
    best = max(nearby, key=lambda node: (node in before, len(reported & _changed(node))))
    return _span(best)


def _does_work(node: ast.stmt) -> bool:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_jump = isinstance(node, ast.Continue | ast.Break | ast.Return)
    return not (_is_report(node) or is_docstring or is_jump)


def _words(node: ast.AST) -> set[str]:
    return set(re.findall(r"[a-z_]+", ast.unparse(node)))


def _changed(node: ast.stmt) -> set[str]:
    """The words in what a statement assigns to; for a bare call, the words of the call."""
    if isinstance(node, ast.Expr):
        return _words(node)
    stores = [part for part in ast.walk(node) if isinstance(getattr(part, "ctx", None), ast.Store)]
    return set().union(*map(_words, stores))

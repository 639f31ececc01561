"""OBO ontologies. An edge runs from a term to the term that it is a kind of."""

import re
from collections.abc import Iterator

from reachlib.core.errors import GraphFormatError
from reachlib.formats.lines import numbered_lines
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.selection import RELATION, Selection, of_relations
from reachlib.formats.wording import counted, listed, shown

_USED = {"id", "name", "is_a", "instance_of", "relationship", "is_obsolete"}
_VALUE = re.compile(r"(?:\\.|[^\s\\]|\s++(?![!{]))*+")  # up to a comment or qualifiers


def read_obo(data: bytes, options: Options) -> Parsed:
    graph, selection = Collector(), Selection(of_relations(options.where, ["is_a"]))
    declared: dict[int, None] = {}
    others: dict[str, None] = {}
    obsolete = 0
    for number, tags in _terms(data):
        if len(ids := [value for tag, value in tags if tag == "id"]) != 1 or not ids[0]:
            raise GraphFormatError(f"The OBO term on line {number:,} needs exactly one id.")
        declared[term := graph.node(ids[0])] = None
        for tag, value in tags:
            if tag == "name":
                graph.labels[term] = re.sub(r"\\(.)", r"\1", value)
            obsolete += (tag, value) == ("is_obsolete", "true")
            if tag not in ("is_a", "instance_of", "relationship"):
                continue
            words = value.split() if tag == "relationship" else [tag, *value.split()]
            if len(words) < 2:
                raise GraphFormatError(f"The OBO term {shown(ids[0])} has {tag} without a target.")
            if selection.keeps({RELATION: words[0]}):
                graph.edge(term, graph.node(words[1]))
            else:
                others[words[0]] = None
    if not declared:
        raise GraphFormatError("The OBO file holds no [Term].")
    notes = ["Each edge runs from a term to its parent."]
    if options.where:
        notes += selection.notes()
    elif others:
        notes.append(
            f"Only is_a was read; for {listed(list(others))}, set where, such as "
            f"{shown(f'{RELATION}={next(iter(others))}')}."
        )
    if obsolete:
        notes.append(f"The nodes include {counted(obsolete, 'obsolete term')}.")
    if missing := len(graph.ids) - len(declared):
        notes.append(f"Added {counted(missing, 'node')} that only an edge names.")
    return graph.finish(notes, declared)


def _terms(data: bytes) -> Iterator[tuple[int, list[tuple[str, str]]]]:
    """The line of each term, and its tags with their values."""
    start, tags = 0, list[tuple[str, str]]()
    for number, line in numbered_lines(data):
        if line.startswith("[") and line.partition("!")[0].rstrip().endswith("]"):
            if start:
                yield start, tags
            start, tags = number * line.startswith(("[Term]", "[Instance]")), []
        elif start and not line.startswith("!"):
            tag, _, rest = line.partition(":")
            if tag in _USED and (value := _VALUE.match(rest.lstrip())):
                tags.append((tag, value[0]))
    if start:
        yield start, tags

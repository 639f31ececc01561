"""The chapter that opens every lesson whose graph has a cycle."""

from reachlib.core.graph import adjacency_of
from reachlib.lessons.kit.layout import layered
from reachlib.lessons.kit.lesson import Subject, edge_list
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted, listed, named

CODE = {
    "search": "search the graph depth first",
    "component": "  when nothing below a node leads back above it:",
    "close": "    it and the ungrouped nodes below are a component",
    "condensed": "make each component one node; drop edges inside it",
}
LEGEND = {
    "node:key": "several nodes made one",
    "edge:key": "edge on a cycle",
    "region:key": "component",
}


def write_cycles(script: Script, subject: Subject) -> None:
    if not subject.collapse.of("condensed"):
        return
    labels = subject.given_labels
    edges = edge_list(adjacency_of(subject.graph))
    given = Picture("The graph as given", labels, layered(range(len(labels)), edges), edges)
    given.legend = LEGEND
    script.chapter("Cycles", CODE)
    script.show(given)
    script.step(
        "This graph has a cycle, and the method needs a «DAG»: a graph without any. Nodes on a "
        "cycle all reach one another, so every query treats them alike and one node can stand for "
        "them all.",
        line="search",
    )
    for event in subject.collapse.of("component"):
        members = event.members
        inside = [(tail, head) for tail, head in edges if tail in members and head in members]
        if not inside:
            continue
        for edge in inside:
            given.edge(*edge, "key")
        given.region(str(members[0]), members, "key")
        names = listed(named(labels[node]) for node in members)
        script.step(
            f"{names} all reach one another, so they form one «component»."
            if len(members) > 1
            else f"{names} has an edge to itself, which adds nothing: every node reaches itself.",
            event,
            line="close",
            focus=members,
        )
    _show_collapsed(script, subject, given)


def _show_collapsed(script: Script, subject: Subject, given: Picture) -> None:
    layout = layered(subject.nodes, subject.edges)
    dag = Picture("Cycles collapsed", subject.labels, layout, subject.edges, legend=LEGEND)
    merged = [node for node in subject.nodes if subject.component.count(node) > 1]
    for node in merged:
        dag.node(node, "key")
    naming = ""
    if merged:
        largest = max(merged, key=subject.component.count)
        naming = f"{subject.name(largest)} stands for {subject.component.count(largest)} nodes. "
    script.show(given, dag)
    script.step(
        f"With each component as one node, a DAG of {counted(len(subject.nodes), 'node')} is left. "
        f"{naming}A node reaches another exactly when its component reaches the other's, so the "
        "lesson goes on with this DAG.",
        subject.collapse.last("condensed"),
    )

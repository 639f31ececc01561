"""What the worksheet on Path-Hop asks."""

from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.words import listed
from reachlib.lessons.path_hop.query import journey_or_why_not
from reachlib.lessons.path_hop.recording import Recording


def exercise(subject: Subject) -> Exercise:
    run, names = Recording(subject), subject.all_names
    hops = [subject.path(run.tree_path(hop.top, hop.bottom)) for hop in run.trace.of("hop")]
    tree = run.picture("key")
    tree.title = "thick: tree edges"
    residual = {"from": lambda node: run.cell(u for u, v in run.residual if v == node)}
    labels = {
        "out-label": lambda v: run.cell(run.lout(v)),
        "in-label": lambda v: run.cell(run.lin(v)),
    }
    tasks = [
        Task(
            "Count the nodes that reach each node, and draw the tree cover.",
            drawings=[tree],
            remark="In a tie, any of the best parents is right.",
        ),
        Task(
            "List the residual pairs: for each node, those that reach it but not its parent.",
            node_table(names, residual),
        ),
        Task(
            "Take the best hops, add the pairs that are left, and drop needless entries. Give the "
            "labels.",
            node_table(names, labels),
            remark=f"Hops taken: {listed(hops, most=len(hops)) or 'none'}.",
        ),
    ]
    return Exercise([subject.picture()], tasks, lambda u, v: journey_or_why_not(run, u, v))

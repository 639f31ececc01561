"""What the worksheets on chains and on general spanning trees ask."""

from reachlib.algorithms.chains.tree import hang_chains
from reachlib.lessons.chains.index_labels import IndexLabels
from reachlib.lessons.chains.interval_labels import IntervalLabels
from reachlib.lessons.chains.runs import ChainRun, finished, run_method
from reachlib.lessons.chains.view import TowerView
from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Subject

OTHERS = "Other largest matchings give other chains and labels that are right too."


def _promises(subject: Subject, run: ChainRun) -> Task:
    view = TowerView(subject, run)
    view.skip_to_promises()
    view.redraw("faded")
    view.picture.title = "thick: links; grey: stand-ins"
    for node, base in view.base.items():
        view.picture.edge(node, base, "hidden")
    prompt = (
        "Draw the graph by level. Match the levels from the bottom up, with stand-ins, trying "
        "edges in the order of the table."
    )
    return Task(prompt, drawings=[view.picture], remark=OTHERS)


def for_chains(subject: Subject) -> Exercise:
    run = run_method(subject, 2008)
    labels = IndexLabels(subject, run)
    tasks = [
        _promises(subject, run),
        Task(
            "Keep or cut each promise, and draw the chains that result.",
            drawings=[labels.picture("key")],
        ),
        Task(
            "Give each node's place and label.",
            node_table(subject.all_names, {"place": labels.text, "label": labels.label}),
        ),
    ]
    return Exercise(
        [subject.picture(), subject.edge_table()],
        tasks,
        lambda u, v: f"Here {labels.verdict(u, v)}.",
    )


def for_general_trees(subject: Subject) -> Exercise:
    run = run_method(subject, 2009)
    done = finished(subject, run)
    labels = IntervalLabels(subject, done, hang_chains(subject.dag, done.levels, done.links))
    apart = subject.names(done.trace.last("antichain").members)

    def reason(source: int, target: int) -> str:
        where = "in" if labels.sequences.query(source, target)[1].answer else "outside"
        return f"The number {labels.sequences.number[target]} is {where} {labels.label(source)}."

    tasks = [
        _promises(subject, run),
        Task(
            "Resolve the promises, finish, and draw the general spanning tree. Name an antichain "
            "with as many nodes as the tree has leaves.",
            drawings=[labels.picture("dashed: a tree edge over a path")],
            remark=f"One antichain is {apart}.",
        ),
        Task(
            "Number the tree from 0. Give each node's interval and label.",
            node_table(subject.all_names, {"interval": labels.text, "label": labels.label}),
        ),
    ]
    return Exercise([subject.picture(), subject.edge_table()], tasks, reason)

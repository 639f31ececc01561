"""What the worksheet on transitive reduction asks."""

from collections.abc import Callable

from reachlib.algorithms.rivals.bfl import END, FIRST, IN, OUT
from reachlib.lessons.kit.exercise import Exercise, Task, node_table
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.words import listed
from reachlib.lessons.reduction.oracle import bits_in, reason_for
from reachlib.lessons.reduction.runs import Runs, Trial, calls_in, marked_in


def exercise(subject: Subject) -> Exercise:
    runs, names, reduced = Runs(subject), subject.all_names, subject.picture()
    record, reduced.title = runs.labels.record.tolist(), "The reduction"
    for edge in marked_in(runs.tr_b):
        reduced.edge(*edge, "hidden")
    detours = [subject.path(runs.detour(trial)) for trial in runs.tr_b if trial.redundant]

    def calls(trials: list[Trial]) -> Callable[[int], int]:
        return lambda node: calls_in([trial for trial in trials if trial.tail == node])

    def marks(column: int) -> Callable[[int], str]:
        return lambda node: " ".join(map(str, bits_in(record[node][column])))

    labels = {
        "interval": lambda v: f"[{record[v][FIRST]},{record[v][END]})",
        "out-row": marks(OUT),
        "in-row": marks(IN),
    }
    ranked = subject.picture()
    ranked.title = "The graph, with ranks"
    for node in subject.nodes:
        ranked.node(node, note=str(runs.rank[node] + 1))
    methods = {"TR-B": runs.tr_b, "TR-O": runs.tr_o, "TR-O+": runs.tr_o_plus}
    tasks = [
        Task(
            "Draw the transitive reduction. Give a detour for each edge that goes.",
            drawings=[reduced],
            remark=f"Detours: {listed(detours, most=len(detours)) or 'none'}.",
        ),
        Task(
            "Count the calls that each method spends on the edges out of each node. TR-B asks in "
            "the order of the table.",
            node_table(names, {title: calls(trials) for title, trials in methods.items()}),
        ),
    ]
    asking = (
        "The second table has the Bloom filter labels, with each row's marked cells. What do they "
        "say? If they cannot tell, search."
    )
    given = [ranked, subject.edge_table(), node_table(names, labels)]
    return Exercise(
        given, tasks, lambda u, v: reason_for(subject, runs.one_call(u, v)[1][0]), asking
    )

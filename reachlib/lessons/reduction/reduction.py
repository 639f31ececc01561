"""Lesson: transitive reduction, one edge at a time (Tang et al. 2020)."""

from reachlib.algorithms.rivals.bfl import OUT
from reachlib.lessons.kit.lesson import Lesson, Option, Subject, typed
from reachlib.lessons.kit.questions import yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.reduction.board import LEGEND, Board, layout_for
from reachlib.lessons.reduction.edge_by_edge import AsInOurCopy, ByRank, BySmallerEnd, EveryOther
from reachlib.lessons.reduction.exercises import exercise
from reachlib.lessons.reduction.oracle import mark_missing, rows_table, write_labels
from reachlib.lessons.reduction.ranks import write_ranks
from reachlib.lessons.reduction.result import write_result
from reachlib.lessons.reduction.runs import Runs, calls_in, marked_in

BUILD = (
    "config: log lexer parser app tests; log: app; lexer: parser app docs; parser: app docs; app: "
    "tests"
)


def idea(script: Script) -> None:
    runs = Runs(typed(BUILD))
    subject, name = runs.subject, runs.subject.name
    config, log, lexer, parser = subject.ids("config log lexer parser")
    layout, redundant = subject.layout, marked_in(runs.tr_b)
    board = Board(subject, layout, "A build: each step before those that it points to", key="idea")
    after = Board(subject, layout, "Its transitive reduction", key="reduced")
    for edge in redundant:
        after.settle(edge, "hidden")
    script.show(board, after)
    script.step(
        "Both pictures ask for the same order of work, but the right one has "
        f"{len(subject.edges) - len(redundant)} edges instead of {len(subject.edges)}. It is the "
        "«transitive reduction»: the fewest edges with which every node still reaches what it did."
    )
    board.edge(config, parser, "no")
    board.path([config, lexer, parser], "yes")
    script.show(board)
    script.step(
        f"{subject.edge(config, parser)} can go, as it has a «detour»: "
        f"{subject.path([config, lexer, parser])}. Such an edge is «redundant». So there is one "
        "question for each edge u→v: does another «successor» of u, a node that u has an edge to, "
        "reach v?",
        only=(),
    )
    board.wipe()
    why = f"No other path leads from {name(config)} to {name(log)}."
    script.ask(yes_or_no("detour", f"Is {subject.edge(config, log)} redundant?", False, why))
    call = runs.one_call(log, parser)[1][0]
    owners = [name(event.node) for event in runs.setup.of("set") if event.column == OUT]
    rows = rows_table(runs, call, [OUT], owners)
    rows.title = "A row has a mark for each node that its owner reaches"
    mark_missing(rows, call)
    board.present((config, parser))
    board.node(log, "key")
    script.show(board, below=[rows])
    script.step(
        f"Asking about one successor is one «call» to an index. Does {name(log)} reach "
        f"{name(parser)}? Then it would reach all that {name(parser)} does, and its row would "
        "have every mark of the row below. Marks are missing, so no. That test still works on a "
        "million nodes, when thousands share each column.",
        only=[config],
    )
    _ask_less(script, runs)
    board.wipe()
    longest = max((runs.detour(trial) for trial in runs.tr_b if trial.redundant), key=len)
    kept = [config, *subject.route(lexer, parser), *subject.route(parser, longest[-1])[1:]]
    for edge in redundant:
        board.edge(*edge, "no")
    board.path(kept, "yes")
    board.legend = LEGEND | {"edge:yes": "a longest path"}
    script.show(board)
    script.step(
        "Why all the redundant edges can go at once: take a longest path between two nodes. None "
        "of its edges has a detour, or the path could be longer still. So that path stays whole, "
        "and the first node still reaches the second."
    )
    board.wipe()
    script.show(board, after)
    script.step(
        "When to use it: before you draw a dependency graph, store it, or build a costly index on "
        "it; a cheap index is enough for the calls. Not when the edges mean more than order: a "
        "direct import is still an import, even if it has a detour."
    )


def _ask_less(script: Script, runs: Runs) -> None:
    subject, name = runs.subject, runs.subject.name
    config, parser, app, tests = subject.ids("config parser app tests")
    layout = {node: (float(runs.rank[node]), float(runs.rank[node] % 2)) for node in subject.nodes}
    line = Board(subject, layout, "The same graph, from left to right", key="line")
    for edge in subject.edges:
        line.settle(edge, "plain" if edge[0] == config or edge[1] == tests else "faded")
    others = [node for node in subject.successors(config) if node != parser]
    between = [node for node in others if runs.is_between(node, (config, parser))]
    line.edge(config, parser, "active")
    line.mark(between, "key")
    script.show(line)
    script.step(
        "Calls take time, so make few. Put the nodes in «topological order», in which every edge "
        f"points to the right. A detour for {subject.edge(config, parser)} can pass only nodes "
        f"between the two. So ask about {subject.names(between)}, and not "
        f"{subject.names((v for v in others if v not in between), 'or')}.",
    )
    line.wipe()
    line.edge(config, tests, "active")
    line.node(app, "key")
    leaving, entering = len(subject.successors(config)), len(subject.predecessors(tests))
    line.node(config, badge=f"{leaving} out")
    line.node(tests, badge=f"{entering} in")
    script.step(
        f"A detour also has a last edge. For {subject.edge(config, tests)}, {leaving} edges leave "
        f"{name(config)} but only {entering} enter {name(tests)}. So ask from the smaller end: "
        f"does {name(config)} reach {name(app)}? One call, instead of up to {leaving - 1}.",
        focus=[(app, tests)],
    )


def write(script: Script, subject: Subject) -> None:
    runs, layout = Runs(subject), layout_for(subject)
    as_printed = subject.options["rank_test"] == "printed"
    EveryOther(script, runs, layout, runs.tr_b).write("Detours")
    if subject.edges:
        write_ranks(script, runs, layout)
        ByRank(script, runs, layout, runs.tr_o).write()
        if as_printed:
            AsInOurCopy(script, runs, layout, runs.as_printed).write("Halves")
        else:
            BySmallerEnd(script, runs, layout, runs.tr_o_plus).write("Halves")
    write_result(script, runs, layout, as_printed)
    write_labels(script, runs, layout)


def shows_idea(subject: Subject) -> bool:
    """Each refinement saves calls, and a redundant edge is found from either end."""
    runs = Runs(subject)
    ends = {trial.outgoing for trial in runs.tr_o_plus if trial.redundant}
    return len(ends) == 2 and calls_in(runs.tr_b) > calls_in(runs.tr_o) > calls_in(runs.tr_o_plus)


LESSON = Lesson(
    slug="reduction",
    title="Transitive reduction",
    intro="Which edges can go without changing who reaches whom? An index finds them, and the art "
    "is to ask it as little as possible.",
    costs="Calls for an edge u→v: fewer than u's out-degree in TR-B, at most u's out-degree in the "
    "reduction in TR-O, and fewer than both u's out-degree and v's in-degree in TR-O+. Space "
    "is O(n + m), with BFL as the index.",
    citation="Tang, Zhou, Qiu, Liu, Shi and Zhao 2020, “One Edge at a Time”, IEEE Access. BFL: Su, "
    "Zhu, Wei and Yu 2017.",
    samples=["reduction-fig1", "courses", "reduction-rank-test", "reduction-more-calls"],
    idea=idea,
    write=write,
    exercise=exercise,
    shows_idea=shows_idea,
    options=[
        Option(
            "rank_test",
            "Rank test",
            {"corrected": "corrected", "printed": "as in our copy"},
            shown_by={"printed": "reduction-fig1"},
        )
    ],
)

"""The two chapters of ideas: what makes an edge redundant, and where a detour can run."""

from collections.abc import Iterable

from reachlib.algorithms.rivals.search import search_tree
from reachlib.core.adjacency import NONE
from reachlib.core.graph import Graph, adjacency_of
from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Chips, Matrix, Tone
from reachlib.lessons.kit.script import Pair, Question, Script, yes_or_no
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.reduction.board import LEGEND, Board
from reachlib.lessons.reduction.runs import Runs, Trial, marked_in

LARGEST_MATRIX = 20  # more nodes than this are too small to read in the side column

DETOUR_CODE = {
    "detour": "a detour for u→v: a longer path from u to v",
    "redundant": "u→v is redundant if it has a detour",
    "drop": "the reduction: drop every redundant edge",
    "witness": "a detour begins u→w, and w reaches v",
    "oracle": "so ask an index: does w reach v?",
}
RANK_LEGEND = LEGEND | {"node:faded": "ruled out by rank", "edge:yes": "a path"}
RANK_CODE = {
    "ranked": "rank the nodes: take the first whose",
    "ready": "  predecessors have all been taken",
    "rises": "rank rises along every path, so",
    "span": "a detour for u→v passes only nodes w",
    "between": "  with rank(u) < rank(w) < rank(v)",
}


def write_detours(script: Script, runs: Runs, layout: Layout) -> None:
    subject = runs.subject
    script.chapter("Detours", DETOUR_CODE)
    board = Board(subject, layout, "The graph")
    script.show(board, side=_who_reaches_whom(subject, subject.edges))
    script.step(
        f"This graph has {counted(len(subject.edges), 'edge')}. An edge u→v is redundant if it has "
        "a detour, a longer path from u to v: without the edge, u still reaches v.",
        line="detour",
    )
    redundant = [trial for trial in runs.tr_b if trial.redundant]
    needed = [trial for trial in runs.tr_b if trial.calls and not trial.redundant]
    for trial in redundant[:1] + needed[-1:] + redundant[1:2]:
        _judge_by_eye(script, runs, board, trial)
    board.wipe()
    for edge in marked_in(runs.tr_b):
        board.edge(*edge, "hidden")
    kept = [trial.edge for trial in runs.tr_b if not trial.redundant]
    script.show(board, side=_who_reaches_whom(subject, kept))
    script.step(
        f"Dropping every redundant edge, {len(redundant):,} here, leaves the transitive reduction. "
        "Each dropped edge has a detour among the edges that stay, so every node reaches just what "
        "it did before."
        if redundant
        else "No edge here has a detour, so this graph is its own transitive reduction. An "
        "algorithm still has to find that out.",
        line="drop",
    )
    script.show(board, side=_who_reaches_whom(subject, subject.edges))
    if redundant:
        _introduce_witness(script, runs, board, redundant[0])
    script.step(
        "So we need not search for detours. A reachability index, the oracle, answers “does w "
        "reach v?”. Each such question is a call, and the aim is to make few calls.",
        line="oracle",
    )


def _who_reaches_whom(subject: Subject, edges: list[Pair]) -> list[Matrix]:
    """The closure of these edges, if it is small enough to show."""
    if len(subject.nodes) > LARGEST_MATRIX:
        return []
    graph = adjacency_of(Graph.from_edges(edges, nodes=subject.nodes))
    matrix = Matrix("", subject.labels, key="closure")
    for source in subject.nodes:
        for target in sorted(search_tree(graph, source, NONE).met[1:].tolist()):
            matrix.cell(source, target, "active")
    pairs = counted(len(matrix.cells), "pair")
    matrix.title = f"Row reaches column: {pairs}, by {counted(len(edges), 'edge')}"
    return [matrix]


def _judge_by_eye(script: Script, runs: Runs, board: Board, trial: Trial) -> None:
    subject = runs.subject
    edge, tail, head = subject.edge(*trial.edge), *map(subject.name, trial.edge)
    board.present(trial.edge)
    script.step(f"Take {edge}. Would {tail} still reach {head} without it?", line="detour")
    board.edge(*trial.edge, "no" if trial.redundant else "chosen")
    if trial.redundant:
        board.path(runs.detour(trial), "yes")
        text = f"{subject.path(runs.detour(trial))} is a detour, so {edge} is redundant."
    else:
        text = f"No other path leads from {tail} to {head}, so {edge} has to stay."
    question = yes_or_no("redundant", f"Is {edge} redundant?", trial.redundant)
    script.step(text, line="redundant", question=question)


def _introduce_witness(script: Script, runs: Runs, board: Board, trial: Trial) -> None:
    subject, witness = runs.subject, trial.calls[-1].candidate
    board.present(trial.edge)
    board.path(runs.detour(trial), "yes")
    board.node(witness, "yes", badge="w")
    script.step(
        "A detour for u→v must begin with another edge u→w, to a successor w that reaches v. Such "
        f"a w is a witness: {subject.name(witness)} is one for {subject.edge(*trial.edge)}.",
        line="witness",
    )


def write_ranks(script: Script, runs: Runs, layout: Layout) -> None:
    subject, ranked = runs.subject, runs.setup.last("ranked")
    script.chapter("Ranks", RANK_CODE)
    board = Board(subject, layout, "The graph, with ranks", RANK_LEGEND)
    board.note_ranks(runs.rank)
    line = Chips("The nodes in a line, by rank")
    for place, node in enumerate(ranked.order):
        line.chip(node, f"{place + 1} {subject.name(node)}")
    script.show(board, side=[line])
    script.step(
        "To see which calls are hopeless, number the nodes so that each comes after all its "
        f"predecessors, starting with {subject.name(ranked.order[0])}. That number is its rank.",
        ranked,
    )
    path = max((runs.path(ranked.order[0], node) for node in subject.nodes), key=len)
    path = path if len(path) > 1 else list(subject.edges[0])
    board.path(path, "yes")
    script.step(
        f"Rank rises along every edge, and so along every path: {subject.path(path)} has ranks "
        f"{listed(str(runs.rank[node] + 1) for node in path)}. No node reaches one of lower rank.",
        ranked,
        line="rises",
        focus=path,
    )
    crowded = [trial for trial in runs.tr_o if runs.others(trial)]
    if crowded:
        _show_span(script, runs, board, line, max(crowded, key=lambda trial: _mix(runs, trial)))


def _mix(runs: Runs, trial: Trial) -> tuple[int, int]:
    """Highest for an edge with other successors both inside its span and beyond it."""
    inside = sum(runs.is_between(node, trial.edge) for node in runs.others(trial))
    beyond = len(runs.others(trial)) - inside
    return inside * beyond, beyond


def _show_span(script: Script, runs: Runs, board: Board, line: Chips, trial: Trial) -> None:
    subject, others = runs.subject, runs.others(trial)
    edge, head = subject.edge(*trial.edge), subject.name(trial.head)
    board.present(trial.edge)

    def paint(nodes: Iterable[int], tone: Tone) -> None:
        for node in nodes:
            board.node(node, tone)
            line.chip(node, f"{runs.rank[node] + 1} {subject.name(node)}", tone)

    paint(trial.edge, "active")
    paint(others, "key")
    script.step(
        f"Take {edge}. TR-B would ask about {subject.names(others)}, whatever the ranks.",
        line="span",
    )
    for node in subject.nodes:
        if node not in trial.edge and not runs.is_between(node, trial.edge):
            paint([node], "faded")
    beyond = [node for node in others if not runs.is_between(node, trial.edge)]
    low, high = (runs.rank[node] + 1 for node in trial.edge)
    script.step(
        f"A detour for {edge} climbs from rank {low} to rank {high}, so it passes only nodes "
        f"ranked in between. That rules out {subject.names(beyond)} without a call.",
        line="between",
        question=Question(
            "ruled_out",
            f"Pick a candidate that its rank stops from reaching {head}.",
            beyond,
            others,
        ),
    )

"""The two chapters of ideas: what makes an edge redundant, and where a detour can run."""

from reachlib.lessons.layout import Layout
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import Runs, Trial, marked_in
from reachlib.lessons.script import Question, Script, yes_or_no
from reachlib.lessons.words import counted

LONGEST_LINE = 20  # more nodes than this are too small to read in one row

DETOUR_CODE = {
    "detour": "a detour for u→v: a longer path from u to v",
    "redundant": "u→v is redundant if it has a detour",
    "drop": "the reduction: drop every redundant edge",
    "witness": "a detour begins u→w, and w reaches v",
    "oracle": "so ask an index: does w reach v?",
}
RANK_CODE = {
    "ranked": "rank the nodes: take the first whose",
    "ready": "  predecessors have all been taken",
    "span": "a detour for u→v passes only nodes w",
    "between": "  with rank(u) < rank(w) < rank(v)",
}


def write_detours(script: Script, runs: Runs, layout: Layout) -> None:
    subject = runs.subject
    script.chapter("Detours", DETOUR_CODE)
    board = Board(subject, layout, "The graph")
    script.show(board)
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
    script.step(
        f"Dropping every redundant edge, {len(redundant):,} here, leaves the transitive reduction. "
        "Each dropped edge has a detour among the edges that stay, so every node reaches just what "
        "it did before."
        if redundant
        else "No edge here has a detour, so this graph is its own transitive reduction. An "
        "algorithm still has to find that out.",
        line="drop",
    )
    if redundant:
        _introduce_witness(script, runs, board, redundant[0])
    script.step(
        "So we need not search for detours. A reachability index, the oracle, answers “does w "
        "reach v?”. Each such question is a call, and the aim is to make few calls.",
        line="oracle",
    )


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
    board = Board(subject, layout, "The graph, with ranks")
    board.note_ranks(runs.rank)
    script.show(board)
    script.step(
        "Many calls can be seen to be hopeless. Number the nodes so that each comes after all its "
        f"predecessors, starting with {subject.name(ranked.order[0])}. That number is its rank.",
        ranked,
    )
    if 1 < len(subject.nodes) <= LONGEST_LINE:
        board.title = "The nodes by rank"
        board.place({node: (runs.rank[node], 0) for node in subject.nodes})
        script.step(
            "Lined up by rank, every edge points to the right. So does every path: no node reaches "
            "one of lower rank.",
            ranked,
            line="ready",
        )
    crowded = [trial for trial in runs.tr_o if runs.others(trial)]
    if crowded:
        _show_span(script, runs, board, max(crowded, key=lambda trial: _mix(runs, trial)))


def _mix(runs: Runs, trial: Trial) -> tuple[int, int]:
    """Highest for an edge with other successors both inside its span and beyond it."""
    inside = sum(runs.is_between(node, trial.edge) for node in runs.others(trial))
    beyond = len(runs.others(trial)) - inside
    return inside * beyond, beyond


def _show_span(script: Script, runs: Runs, board: Board, trial: Trial) -> None:
    subject, others = runs.subject, runs.others(trial)
    edge, head = subject.edge(*trial.edge), subject.name(trial.head)
    board.present(trial.edge)
    for node in others:
        board.node(node, "key")
    script.step(
        f"Take {edge}. TR-B would ask about {subject.names(others)}, whatever the ranks.",
        line="span",
    )
    for node in subject.nodes:
        if node not in trial.edge and not runs.is_between(node, trial.edge):
            board.node(node, "faded")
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

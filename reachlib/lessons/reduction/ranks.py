"""The chapter that puts the nodes in a line, to see where a detour can run."""

from reachlib.lessons.kit.layout import Layout
from reachlib.lessons.kit.panels import Chips
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree
from reachlib.lessons.reduction.board import Board
from reachlib.lessons.reduction.runs import Runs, Trial

CODE = {
    "ranked": "repeatedly take a node whose predecessors are all taken",
    "rank": "its place in that line is its rank",
    "between": "a detour for u→v passes only ranks between theirs",
}


def write_ranks(script: Script, runs: Runs, layout: Layout) -> None:
    subject, ranked = runs.subject, runs.setup.last("ranked")
    script.chapter("Ranks", CODE)
    board, line = Board(subject, layout, "The graph, with ranks"), Chips("The nodes in a line")
    board.note_ranks(runs.rank)
    for place, node in enumerate(ranked.order, 1):
        line.chip(node, f"{place} {subject.name(node)}")
    script.show(board, below=[line])
    script.step(
        "To skip hopeless calls, put the nodes in topological order, each after all its "
        "predecessors. A node's place in that line is its «rank». Rank rises along every edge, "
        "and so along every path.",
        ranked,
    )

    def mix(trial: Trial) -> tuple[int, int]:
        inside = sum(runs.is_between(node, trial.edge) for node in runs.others(trial))
        return inside * (len(runs.others(trial)) - inside), len(runs.others(trial)) - inside

    trial = max(runs.tr_o, key=mix)
    others = runs.others(trial)
    beyond = [node for node in others if not runs.is_between(node, trial.edge)]
    if not beyond:
        return
    edge, (low, high) = subject.edge(*trial.edge), (runs.rank[node] + 1 for node in trial.edge)
    board.present(trial.edge)

    def why_not(node: int) -> str:
        rank = runs.rank[node] + 1
        return (
            f"{subject.name(node)} has rank {rank}, between {low} and {high}, so a detour might "
            "pass it."
        )

    prompt = f"For {edge}, which successor of {subject.name(trial.tail)} is not worth a call?"
    script.ask(Question("rank", prompt, others, beyond, why_not), only=others)
    for place, node in enumerate(ranked.order, 1):
        line.chip(
            node, f"{place} {subject.name(node)}", "active" if low <= place <= high else "faded"
        )
    board.mark(set(others) - set(beyond), "key")
    script.step(
        f"A detour for {edge} climbs from rank {low} to rank {high}. {subject.names(beyond)} "
        f"{agree(beyond, 'comes', 'come')} later in the line, and {agree(beyond, 'is', 'are')} "
        "ruled out without a call.",
        ranked,
        line="between",
        only=others,
    )

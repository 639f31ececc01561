"""The chapter in which the tree explains what it can, and is compared with the chains."""

from reachlib.api.samples import samples
from reachlib.core.trace import Event
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.panels import Matrix, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Question, Script, yes_or_no
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.closure import CELL_LEGEND
from reachlib.lessons.path_hop.contour import FIGURE_1, Contour
from reachlib.lessons.path_hop.recording import Recording, paint, verb

CODE = {
    "under": "u reaches every node in its own subtree",
    "each": "for each other pair (u, v) of the closure:",
    "parent": "  if u reaches v's parent: it is explained",
    "pred": "  else it is residual: put u in Pred(v)",
    "succ": "    and v in Succ(u)",
    "residual": "only the residual pairs need labels",
}
TASK = "List Pred(v), the nodes that reach v but not its parent, and Succ(v), the reverse."


def write_residual(script: Script, run: Recording, cover: Contour) -> None:
    picture, matrix = run.tree_picture({"node:loose": "in Pred"}), run.matrix("The closure")
    matrix.legend = CELL_LEGEND
    table = Table("Residual pairs", ["node", "Pred", "Succ"], task=TASK)
    for node in run.subject.nodes:  # every node, or the rows would give the answers away
        table.row(node, run.subject.name(node))
    script.chapter("Residual", CODE)
    script.show(picture, matrix, side=[table])
    under = [pair for pair in run.closure if run.is_above(*pair)]
    paint(matrix, under, "faded")
    script.step(
        "Back to the closure. The intervals explain each pair whose second node lies under the "
        f"first: {len(under)} of {len(run.closure)}.",
        line="under",
    )
    _fade_only_children(script, run, matrix)
    for event in sorted(run.trace.of("pred"), key=lambda event: event.node):
        _write_column(script, run, picture, matrix, table, event)
    run.show_tree(picture)
    for node in run.subject.nodes:
        table.set(node, "Pred", run.cell(u for u, v in run.residual if v == node))
        table.set(node, "Succ", run.cell(v for u, v in run.residual if u == node))
    script.step(
        f"What is left is the residual closure: {counted(len(run.residual), 'pair')}, the fewest "
        "that any tree leaves. Column v of it is Pred(v), and row u is Succ(u).",
        run.trace.last("residual"),
    )
    _compare(script, run, cover)
    _compare_on_figure_1(script)


def _fade_only_children(script: Script, run: Recording, matrix: Matrix) -> None:
    pairs = [
        (tail, head)
        for tail, head in run.closure
        if len(run.in_neighbours(head)) == 1 and not run.is_above(tail, head)
    ]
    if not pairs:
        return
    paint(matrix, pairs, "faded")
    tail, head = pairs[0]
    name, parent = run.subject.name, run.tree.parent[head]
    script.step(
        f"{run.pair(tail, head)} need not be stored: {name(tail)} reaches {name(parent)}, and "
        f"{name(head)} hangs from {name(parent)}. Every column whose node has just one incoming "
        "edge is explained in this way.",
        line="parent",
    )


def _write_column(
    script: Script, run: Recording, picture: Picture, matrix: Matrix, table: Table, event: Event
) -> None:
    node, pred = event.node, sorted(event.pred)
    open_tails = [u for u, v in run.closure if v == node and not run.is_above(u, v)]
    explained = [tail for tail in open_tails if tail not in pred]
    run.show_tree(picture)
    for tail in open_tails:
        matrix.cell(tail, node, "loose" if tail in pred else "faded")
    for tail in pred:
        picture.node(tail, "loose")
    if pred:
        table.set(node, "Pred", run.cell(pred), "loose")
        table.focus(node)
    question = _residual_question(run, node, open_tails, explained)
    picture.focus(node)
    text = _column_words(run, event, explained)
    script.step(text, event, line="pred" if pred else "parent", question=question)


def _column_words(run: Recording, event: Event, explained: list[int]) -> str:
    node, pred, name = event.node, sorted(event.pred), run.subject.name
    parent = name(event.parent)
    text = f"Every node that reaches {name(node)} is its parent {parent} or reaches it."
    if pred:
        text = (
            f"{run.subject.names(pred)} {verb(len(pred), 'reaches', 'reach')} {name(node)} but not "
            f"its parent {parent}, so the tree is no help: "
            f"{verb(len(pred), 'the pair is', 'the pairs are')} residual, and listed in "
            f"Pred({name(node)})."
        )
    if explained:
        text += (
            f" {run.subject.names(explained)} {verb(len(explained), 'reaches', 'reach')} {parent}, "
            "so the tree edge explains the rest of the way."
        )
    elif not pred:
        text += " The column has no residual pair."
    return text


def _residual_question(
    run: Recording, node: int, tails: list[int], explained: list[int]
) -> Question | None:
    if not tails:
        return None
    tail = explained[0] if explained and node % 2 == 0 else tails[-1]  # both answers occur
    prompt = (
        f"{run.subject.name(tail)} reaches {run.subject.name(node)}. Is {run.pair(tail, node)} a "
        "residual pair, one that the tree cannot explain?"
    )
    return yes_or_no("residual", prompt, tail not in explained, [tail, node])


def _compare(script: Script, run: Recording, cover: Contour) -> None:
    corners, residual = len(cover.corners), len(run.residual)
    by_chains = run.matrix(f"Chains: contour of {corners}", "faded")
    paint(by_chains, cover.corners, "loose")
    by_tree = run.residual_matrix(f"Tree: residual closure of {residual}")
    by_tree.legend = CELL_LEGEND
    verdict = "Here neither is smaller."
    if corners < residual:
        verdict = "Here the chains win. The tree wins on the Path-Hop paper's data, but not always."
    if corners > residual:
        verdict = "Here the tree wins, as on the Path-Hop paper's data, but it need not."
    script.use_code({})
    script.show(by_chains, by_tree)
    script.step(
        f"The chains left {counted(corners, 'pair')} to store, and the tree leaves {residual}. "
        f"{verdict}",
    )


def _compare_on_figure_1(script: Script) -> None:
    run = Recording(Subject(samples()[FIGURE_1].load(), sample=FIGURE_1))
    cover, labels = Contour(run), run.subject.labels
    legend = {"edge:chosen": "chain or tree edge", "edge:loose": "pair to store"}
    chains = Picture("Fig. 1: chains and their contour", labels, run.layout, legend=legend)
    tree = Picture("Fig. 1: tree and its residual closure", labels, run.layout, legend=legend)
    cover.draw_chains(chains)
    for event in run.trace.of("parent"):
        tree.edge(event.parent, event.node, "chosen")
    for picture, pairs in (chains, cover.corners), (tree, run.residual):
        for pair in pairs:
            picture.edge(*pair, "loose")
    script.show(chains, tree)
    script.step(
        "The paper that proposed Path-Hop makes its case on its Fig. 1. The chains leave "
        f"{run.pairs(cover.corners)}. A tree can branch where a chain cannot, and leaves only "
        f"{run.pairs(sorted(run.residual))}.",
    )

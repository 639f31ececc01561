"""The chapters that choose each node's parent, and see which pairs the tree leaves over."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Matrix, Table
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question, yes_or_no
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted, listed
from reachlib.lessons.path_hop.recording import LEGEND, Recording, paint

TREE_CODE = {
    "source": "a node that no edge enters starts a tree",
    "each": "for each other node, after its predecessors:",
    "parent": "  its parent is the predecessor that the most nodes reach",
    "intervals": "number the tree, for the interval test",
}
RESIDUAL_CODE = {
    "each": "for each pair in which u reaches v:",
    "parent": "  if u is or reaches v's parent: the tree explains it",
    "pred": "  else it is a residual pair",
}


def write_tree(script: Script, run: Recording) -> None:
    subject = run.subject
    script.chapter("Tree", TREE_CODE)
    picture = Picture(
        "The graph", subject.labels, run.layout, subject.edges, legend=LEGEND, key="tree"
    )
    table = Table("The tree", ["node", "reached by", "parent"])
    for node in subject.nodes:
        count = sum(head == node for _, head in run.closure)
        picture.node(node, note=str(count))
        table.row(node, subject.name(node), count, "" if count else "–")
    choices = run.trace.of("parent")
    script.show(picture, side=[table])
    script.step(
        "Now the method in full, on the graph of the menu above. First the tree. Whoever reaches "
        "a node's parent needs nothing stored for that node, so the best parent is the one that "
        "the most nodes reach. Beside each node is that count.",
        run.trace.of("source")[0],
    )
    forced = [event for event in choices if len(subject.predecessors(event.node)) == 1]

    def hang(event: Event) -> None:
        picture.edge(event.parent, event.node, "chosen")
        table.set(event.node, "parent", subject.name(event.parent))

    def sum_up(events: list[Event]) -> None:
        nodes = [event.node for event in events]
        script.step(f"{subject.names(nodes)} choose in the same way.", events[-1], focus=nodes)

    for event in forced:
        hang(event)
    if forced:
        script.step("A node with only one edge into it has no choice of parent.", forced[0])
    for event in script.folding([e for e in choices if e not in forced], sum_up, times=3):
        _ask_for_parent(script, run, event)
        hang(event)
        tails = subject.predecessors(event.node)
        script.step(
            _choice(run, event), event, focus=[event.node, (event.parent, event.node)], only=tails
        )
    script.step(
        "This tree is the «tree cover»: no other leaves fewer pairs to store. It gets intervals "
        "as in the first lesson, so one test tells whether a node is under another.",
        run.trace.last("intervals"),
    )


def _best(run: Recording, event: Event) -> list[int]:
    count = event.ancestors
    return [u for u in run.subject.predecessors(event.node) if count[u] == count[event.parent]]


def _ask_for_parent(script: Script, run: Recording, event: Event) -> None:
    name, count, tails = run.subject.name, event.ancestors, run.subject.predecessors(event.node)

    def why_not(tail: int) -> str:
        reached = f"{name(tail)} is reached by {counted(count[tail], 'node')}"
        return f"{reached}. Another predecessor is reached by more, and so explains more pairs."

    prompt = f"Which node becomes the parent of {name(event.node)}?"
    script.ask(Question("tree cover", prompt, tails, _best(run, event), why_not), only=tails)


def _choice(run: Recording, event: Event) -> str:
    name, count, best = run.subject.name, event.ancestors, _best(run, event)
    tails = run.subject.predecessors(event.node)
    offers = listed((f"{name(tail)} ({count[tail]})" for tail in tails), "or", most=4)
    choice = f"The most nodes reach {name(event.parent)}, so that is its parent."
    if len(best) > 1:
        choice = f"In a tie any of the best will do; we take the last, {name(event.parent)}."
    return f"{name(event.node)} could hang under {offers}. {choice}"


def write_residual(script: Script, run: Recording) -> Matrix:
    script.chapter("Residual", RESIDUAL_CODE)
    script.anchor("Closure")
    picture, matrix = run.picture("residual"), run.matrix("Who reaches whom", "active")
    script.show(picture, side=[matrix])
    script.step(
        "The table has a mark wherever the node of a row reaches the node of a column: "
        f"{counted(len(run.closure), 'pair')}. This is the «closure». We want to store as little "
        "of it as we can.",
        line="each",
    )
    columns = sorted((e for e in run.trace.of("pred") if len(e.pred)), key=lambda event: event.node)
    open_columns = {event.node for event in columns}
    easy = [pair for pair in run.closure if pair[1] not in open_columns]
    paint(matrix, easy, "faded")
    if easy:
        tail, head = max(easy, key=lambda pair: not run.is_above(*pair))
        parent = run.subject.name(run.tree.parent[head])
        script.step(
            f"Whatever reaches {run.subject.name(head)} is its parent {parent} or reaches it, so "
            f"the tree explains that whole column. Every grey column goes in this way.",
            line="parent",
            focus=[(run.tree.parent[head], head), *(pair for pair in easy if pair[1] == head)],
            only=[tail],
        )

    def sum_up(events: list[Event]) -> None:
        run.show_tree(picture)
        nodes = run.subject.names(event.node for event in events)
        script.step(f"The columns of {nodes} are sorted in the same way.", events[-1])

    for turn, event in enumerate(script.folding(columns, sum_up)):
        _sort_column(
            script, run, picture, matrix, event, asks_for_yes=turn % 2 == 1 and len(event.pred) > 1
        )
    run.show_tree(picture)
    script.step(
        f"Of the {counted(len(run.closure), 'pair')}, the tree leaves {len(run.residual)}. The "
        "tree cover index stores just those. Path-Hop goes on, and lets many share one entry.",
        run.trace.last("residual"),
    )
    return matrix


def _sort_column(
    script: Script,
    run: Recording,
    picture: Picture,
    matrix: Matrix,
    event: Event,
    asks_for_yes: bool,
) -> None:
    subject, node, pred = run.subject, event.node, sorted(event.pred)
    name, parent = subject.name(node), subject.name(event.parent)
    tails = [tail for tail, head in run.closure if head == node]
    explained = [tail for tail in tails if tail not in pred and tail != event.parent]
    run.show_tree(picture)
    tail = pred[0] if asks_for_yes else [event.parent, *explained][-1]
    reach = "does not reach" if tail in pred else "also reaches"
    why = f"{subject.name(tail)} {reach} {parent}, the parent of {name}."
    if tail == event.parent:
        why = f"{parent} is the parent of {name}, so the tree itself shows that."
    prompt = f"{subject.name(tail)} reaches {name}. Is that a residual pair?"
    script.ask(yes_or_no("residual pair", prompt, tail in pred, why))
    for tail in tails:
        matrix.cell(tail, node, "loose" if tail in pred else "faded")
    picture.mark(pred, "loose")
    script.step(
        f"{subject.names(pred)} {agree(pred, 'reaches', 'reach')} {name} but not its parent "
        f"{parent}, so {agree(pred, 'that pair is', 'those pairs are')} residual. The tree "
        "explains the rest of the column.",
        event,
        only=pred,
    )

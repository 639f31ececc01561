"""The last chapter: where the saving comes from, and the size of four indexes of this graph."""

from reachlib.algorithms.path_hop import index
from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.tree_cover import index as tree_cover
from reachlib.lessons.kit.panels import Tally, Tone
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted, listed
from reachlib.lessons.path_hop.recording import Recording, verb


def write_sizes(script: Script, run: Recording) -> None:
    script.chapter("Sizes")
    _write_saving(script, run)
    _write_totals(script, run)


def _write_saving(script: Script, run: Recording) -> None:
    stored = run.oracle.details["label entries"]
    single_rules = run.rules._replace(longest_hop=0)
    single = index.construct(run.subject.dag, single_rules).details["label entries"]
    tally = Tally("Where the saving comes from")
    tally.amount("Pairs in the closure", len(run.closure), tone="plain")
    tally.amount("Pairs that the tree leaves", len(run.residual), tone="loose")
    tally.amount("Entries in the labels", stored, tone="key")
    script.show(run.tree_picture(), tally)
    script.step(
        f"The tree explained {len(run.closure) - len(run.residual)} of "
        f"{counted(len(run.closure), 'pair')}. The labels cover the other "
        f"{len(run.residual)} with {counted(stored, 'entry', 'entries')}, since one entry can "
        "serve many pairs."
        if run.residual
        else "The tree leaves no pair to store, so on this graph every label is empty."
    )
    tally.amount("Entries, with one-node hops only", single, tone="key")
    compared = "the same" if single == stored else f"{single} against {stored}"
    script.step(
        f"Long hops seldom help. With x = y only, the entries are {compared} here, and on the "
        "paper's real graphs the size moves by about 1% either way. The saving comes from the "
        "tree and the interval test."
    )


def _write_totals(script: Script, run: Recording) -> None:
    dag, count = run.subject.dag, len(run.subject.nodes)
    sizes = {  # name -> integers in all, and those of them that each node has in any case
        "the closure": (len(run.closure), 0),
        "the tree cover": (tree_cover.build(dag).entries, 2),
        "2-hop": (two_hop.build(dag).entries, 0),
        "Path-Hop": (run.oracle.entries, 3),
    }
    tally = Tally("Integers stored for this graph")
    for name in list(sizes)[:-1]:
        _add_size(tally, name, *sizes[name], count)
    script.show(run.tree_picture(), tally)
    script.step(
        "Compare two older indexes. The tree cover stores each node's interval and every residual "
        "pair, with no hops. 2-hop has labels but no tree, so Lout(u) and Lin(v) must share a node."
    )
    _add_size(tally, "Path-Hop", *sizes["Path-Hop"], count)
    least = min(size for size, _ in sizes.values())
    smallest = [name for name, (size, _) in sizes.items() if size == least]
    script.step(
        f"Path-Hop stores {run.oracle.entries} integers here, {3 * count} of them for intervals "
        f"and pointers; {listed(smallest)} {verb(len(smallest), 'is', 'are')} the smallest, at "
        f"{least}. Three integers per node pay off when nodes have many residual pairs each."
    )


def _add_size(tally: Tally, name: str, size: int, per_node: int, count: int) -> None:
    parts = f"{size} = {size - per_node * count} + {per_node}×{count} nodes" if per_node else ""
    label = name.removeprefix("the ")
    tone: Tone = "key" if name == "Path-Hop" else "plain"
    tally.amount(label[0].upper() + label[1:], size, parts, tone)

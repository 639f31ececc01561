"""The chapter on where the saving comes from, and the size of other indexes of this graph."""

from reachlib.algorithms.rivals import two_hop
from reachlib.algorithms.rivals.tree_cover import index as tree_cover
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.path_hop.recording import Recording


def write_sizes(script: Script, run: Recording) -> None:
    dag, stored = run.subject.dag, run.oracle.details["label entries"]
    script.chapter("Sizes")
    picture, saving = run.picture("sizes"), Tally("Where the saving comes from")
    run.note_labels(picture, run.subject.nodes)
    saving.amount("pairs in the closure", len(run.closure), tone="plain")
    saving.amount("left by the tree", len(run.residual), tone="loose")
    saving.amount("entries in the labels", stored, tone="key")
    script.show(picture, side=[saving])
    script.step(
        f"The tree cut {counted(len(run.closure), 'pair')} to {len(run.residual)}, and hops cut "
        f"those to {counted(stored, 'entry', 'entries')}. On the paper's real graphs hops of one "
        "node do nearly as well as long ones, to within about 1%: the tree does most of the work."
        if run.residual
        else "The tree leaves no pair to store, so on this graph every label is empty."
    )
    ours, cover, hubs = (
        run.oracle.entries,
        tree_cover.build(dag).entries,
        two_hop.build(dag).entries,
    )
    totals = Tally("Numbers stored in all")
    count = len(run.subject.nodes)
    totals.amount("tree cover", cover, f"{len(run.residual)} + 2×{count} = {cover}", tone="plain")
    totals.amount("Path-Hop", ours, f"{stored} + 3×{count} = {ours}", tone="key")
    script.show(picture, side=[saving, totals])
    verdict = "fewer than" if ours < cover else "no fewer than"
    script.step(
        f"With intervals and pointers, Path-Hop stores {ours} numbers, {verdict} the tree cover's "
        f"{cover}. The gain grows with the residual pairs: on the paper's citation graph PubMed, "
        "it stores about half. «2-hop» labels, in the lesson Landmarks, do about as well there, "
        f"and take {hubs} here."
    )

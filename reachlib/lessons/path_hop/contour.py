"""The closing chapter: what chains leave to store, beside what a tree does."""

from itertools import accumulate, pairwise

import numpy as np

from reachlib.algorithms.path_hop.contour import contour
from reachlib.api.samples import samples
from reachlib.core.adjacency import Adjacency
from reachlib.core.trace import Trace
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.script import Script
from reachlib.lessons.path_hop.recording import Recording

FIGURE_1 = "path-hop-fig1"
FIGURE_1_CHAINS = ["1 2 3", "4 5 6", "7 8"]  # as the paper draws them; two chains would do
LEGEND = {"edge:chosen": "link or tree edge", "edge:loose": "pair to store"}


def write_contour(script: Script) -> None:
    run, trace = Recording(Subject(samples()[FIGURE_1].load())), Trace()
    subject = run.subject
    chains = [*map(subject.ids, FIGURE_1_CHAINS)]
    start = np.array([0, *accumulate(map(len, chains))], np.int32)
    corners = contour(subject.dag, Adjacency(start, np.concatenate(chains, dtype=np.int32)), trace)
    left, right = (
        Picture(f"The paper's Fig. 1, with {what}", subject.labels, run.layout, legend=LEGEND)
        for what in ("chains", "a tree")
    )
    tree_edges = [(event.parent, event.node) for event in run.trace.of("parent")]
    links = [link for chain in chains for link in pairwise(chain)]
    for picture, edges, pairs in (left, links, corners), (right, tree_edges, run.residual):
        for tail, head in edges:
            picture.edge(tail, head, "chosen")
        for pair in pairs:
            picture.edge(*pair, "loose")
    script.chapter("Contour")
    script.show(left, right)
    script.step(
        "Last, why ride a tree? One could ride along chains, as the earlier index 3-Hop does. The "
        f"pairs that chains leave to store, in orange, are their «contour»: {len(corners)} on the "
        f"paper's own example. A tree can branch, and leaves {len(run.residual)}. It wins on the "
        "paper's data too, though not on every graph."
    )

"""For each prompt, the right answers, worked out from the graph and the picture alone."""

import re

import networkx as nx

from tests.lessons.brute import matching_size
from tests.lessons.support import pattern

KEYS = {}


def key(template):
    return lambda answer: KEYS.setdefault(pattern(template), answer)


def yes(truth):
    return ["Yes" if truth else "No"]


def real(name):
    return re.sub("[′″‴]|⁽.*", "", name)


def numbers(notes):
    return {name: int(re.search(r"\d+", note)[0]) for name, note in notes.items() if note}


@key(r"^(?:So d|By the labels, d)oes @ reach @\?$")
def _(facts, choices, u, v):
    return yes(facts.reaches(u, v))


@key(r"^@ has no edge left")
def _(facts, choices, last):
    untried = facts.drawn("plain")
    return [[node for node in choices if untried[node]][-1]]


@key(r"^All under @ is numbered")
def _(facts, choices, node):
    first = numbers(facts.notes())[node]
    return [f"[{first},{first + len(facts.under(node))})"]


@key(r"^Does the interval test miss the edge @→@")
def _(facts, choices, u, v):
    return ["No, the tree covers it" if v in facts.under(u) else "Yes, a cross edge"]


@key(r"^Does @ reach @\? What do the intervals alone say")
def _(facts, choices, u, v):
    no = "The intervals cannot tell" if facts.cross_edges() else "No, for certain"
    return ["Yes, for certain" if v in facts.under(u) else no]


@key(r"^Would moving @ under @")
def _(facts, choices, node, parent):
    tree = facts.drawn("chosen", picture=1)
    edges = facts.drawn("chosen", "loose", "faded", picture=1).edges

    def cross_edges():
        return sum(not nx.has_path(tree, *edge) for edge in edges)

    before = cross_edges()
    tree.remove_edge(*tree.pred[node], node)
    tree.add_edge(parent, node)
    return yes(cross_edges() < before)


@key(r"^Is @ critical")
def _(facts, choices, node):
    return yes(facts.is_critical(node))


@key(r"^Which node is the (out|in)-anchor of @")
def _(facts, choices, side, node):
    return [getattr(facts, f"{side}_anchor")(node) or "It has none"]


@key(r"^Which of these nodes can the summary graph do without")
def _(facts, choices):
    ends = {end for edge in facts.cross_edges() for end in edge}
    return [node for node in choices if node not in ends and not facts.is_critical(node)]


@key(r"^Does @ reach @\? What happens (?:in the forest|on (level \d+))")
def _(facts, choices, u, v, level):
    at = [each["title"].lower() for each in facts.pictures].index(level) if level else 0
    if v in facts.under(u, at):
        return ["Yes, by the interval"]
    has_both = facts.out_anchor(u, at) and facts.in_anchor(v, at)
    return ["Ask the anchors" if has_both else "No: an anchor is missing"]


@key(r"^What is the range of @")
def _(facts, choices, top):
    number = numbers(facts.notes())
    ends = [number[v] for u in facts.under(top) for v in facts.graph[u]]
    return [f"{min(ends)} to {max(ends)}"]


@key(r"^From @ to @ it falls")
def _(facts, choices, u, v):
    assert not facts.reaches(u, v)
    return ["Nothing yet"]


@key(r"^Every choice of @ is taken")
def _(facts, choices, node):
    rows = facts.rows()
    most = matching_size((row[0], lower) for row in rows for lower in row[1].split(", "))
    return yes(most > sum(bool(row[2]) for row in rows))


@key(r"^May @ take the stand-in @")
def _(facts, choices, node, stand_in):
    return yes({real(stand_in), *facts.shaded()} & set(facts.graph[node]))


@key(r"^@ holds the promise @\. Which node does it end up with")
def _(facts, choices, holder, stand_in):
    (base,) = facts.drawn("pointer")[stand_in]
    if real(base) in facts.graph[holder]:
        return [base]
    links = facts.drawn("chosen", "implied")
    swaps = nx.DiGraph((u, v) for u, v in links.edges if v in choices)
    swaps.add_node(base)
    uppers = [node for node in facts.graph if facts.level(node) == facts.level(holder) - 1]
    swaps.add_edges_from((v, u) for u in uppers for v in choices if v in facts.graph[u])
    if any(real(node) != node for node in choices):  # who may take a stand-in is not drawn here
        return lambda right: right[0] not in facts.graph or facts.reaches(holder, right[0])
    freed = [
        v
        for u in nx.descendants(swaps, base)
        if u in facts.graph[holder] and u in uppers
        for v in links[u]
    ]
    return lambda right: right[0] in (freed or ["None: it is cut"])


@key(r"^Which node of chain \w+ has its place in the label of @")
def _(facts, choices, node):
    return [next(each for each in choices if facts.reaches(node, each))]


@key(r"^@ holds the promise @\. Can it simply take @")
def _(facts, choices, holder, stand_in, base):
    return yes(base in nx.single_source_shortest_path_length(facts.graph, holder, 2))


@key(r"^How many of the waiting nodes can be served")
def _(facts, choices):
    nodes, moves = facts.pictures[1]["nodes"], nx.DiGraph()
    moves.add_nodes_from(["start", "end"])
    moves.add_edges_from(
        [f"n{end}" for end in edge[1:].split(">")] for edge in facts.pictures[1]["edges"]
    )
    moves.add_edges_from(("start", box) for box in nodes if nodes[box][1] == "active")
    moves.add_edges_from((box, "end") for box in nodes if nodes[box][1] == "loose")
    return [str(nx.node_connectivity(moves, "start", "end"))]


@key(r"^Can these nodes be put on fewer than # chain")
def _(facts, choices, count):
    return yes(facts.width() < int(count))


@key(r"^Under which node does @ hang")
def _(facts, choices, node):
    lowest = min(map(facts.level, facts.graph.pred[node]))
    return [u for u in choices if node in facts.graph[u] and facts.level(u) == lowest]


@key(r"^How many intervals does the label of @ keep")
def _(facts, choices, node):
    tree, reached = facts.drawn("chosen", "implied"), {node} | nx.descendants(facts.graph, node)
    return [str(sum(not reached & set(tree.pred[v]) for v in reached))]


@key(r"^Which node becomes the parent of @")
def _(facts, choices, node):
    count = {u: len(nx.ancestors(facts.graph, u)) for u in facts.graph.pred[node]}
    return [u for u in choices if count[u] == max(count.values())]


@key(r"^@ reaches @\. Is that a residual pair")
def _(facts, choices, u, v):
    return yes(not facts.reaches(u, *facts.drawn("chosen").pred[v]))


@key(r"^Which hop wins")
def _(facts, choices):
    score = {hop: int(pairs) / int(entries) for hop, pairs, entries, _ in facts.rows()}
    return [hop for hop in choices if score[hop] == max(score.values())]


@key(r"^The in-label of @ has both @ and @")
def _(facts, choices, node, one, other):
    return [one if other in facts.under(one) else other]


@key(r"^Through which successor does @→@ have a detour")
def _(facts, choices, u, v):
    return [w for w in choices[:-1] if facts.reaches(w, v)] or ["None: it stays"]


@key(r"^For @→@, which successor of @ is not worth a call")
def _(facts, choices, u, v, _):
    rank = numbers(facts.notes())
    assert all(rank[tail] < rank[head] for tail, head in facts.graph.edges)
    return [w for w in choices if rank[w] > rank[v]]


@key(r"^For @→@, how many nodes might TR-O ask about")
def _(facts, choices, u, v):
    rank = numbers(facts.notes())
    return [str(sum(rank[w] < rank[v] and not facts.has_detour(u, w) for w in facts.graph[u]))]


@key(r"^From which end is @→@ tested")
def _(facts, choices, u, v):
    return [u if facts.graph.out_degree(u) <= facts.graph.in_degree(v) else v]


def badged(facts):
    badges = {name: badge for name, _, _, badge in facts.pictures[0]["nodes"].values()}
    return [next(name for name in badges if letter in badges[name]) for letter in "uv"]


@key(r"^What do the two labels say")
def _(facts, choices):
    out_u, out_v, in_u, in_v = (
        {at for at, cell in enumerate(row) if cell == "●"} for row in facts.rows()
    )
    u, v = facts.state["panels"]["bars:Intervals"]["bars"].values()
    refuted = out_v - out_u or in_u - in_v or u[1] < v[1]
    answer = (
        "No, for certain" if refuted else "Yes, for certain" if u[0] <= v[0] else "They cannot tell"
    )
    assert answer[0] in ("T", "Y" if facts.reaches(*badged(facts)) else "N")
    return [answer]


@key(r"^Will the search find a path")
def _(facts, choices):
    return yes(facts.reaches(*badged(facts)))


def weight(facts, node):
    return (facts.graph.in_degree(node) + 1) * (facts.graph.out_degree(node) + 1)


@key(r"^Which node is the heaviest")
def _(facts, choices):
    most = max(weight(facts, node) for node in choices)
    return [node for node in choices if weight(facts, node) == most]


@key(r"^Will @ add @ to its (in|out)-label")
def _(facts, choices, node, landmark, side):
    u, v = (landmark, node) if side == "in" else (node, landmark)
    order = [row[0] for row in facts.rows()]
    assert [weight(facts, w) for w in order] == sorted(
        (weight(facts, w) for w in order), reverse=True
    )
    return yes(next(w for w in order if facts.reaches(u, w) and facts.reaches(w, v)) == landmark)


@key(r"^Which name proves that @ reaches @")
def _(facts, choices, u, v):
    shared = [name for name in choices if name in facts.rows()[1][1].split()]
    assert bool(shared) == facts.reaches(u, v) and all(facts.reaches(w, v) for w in shared)
    return shared or ["None: no path"]


@key(r"^Do these labels rule out a path from @ to @")
def _(facts, choices, u, v):
    notes = facts.notes()
    one, other = ([*map(int, re.findall(r"\d+", notes[node]))] for node in (u, v))
    if notes[u][0] == "{":
        passes = set(notes[v]) <= set(notes[u])
    else:
        signs = [1, 1] if notes[u][0] == "(" else [1, -1, 1, -1]
        passes = all(sign * a <= sign * b for sign, a, b in zip(signs, one, other, strict=True))
    assert passes or not facts.reaches(u, v)
    return yes(not passes)

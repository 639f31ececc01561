"""Cyclic groups and levels, against networkx."""

import json
from itertools import pairwise

import networkx as nx
import pytest

from reachlib import Graph
from reachlib.api.cycles import CyclicGroups
from reachlib.api.shape import level_widths
from reachlib.cli import main


@pytest.mark.parametrize("seed", range(20))
def test_groups_cycles_and_levels(seed):
    given = nx.gnm_random_graph(40, 10 + 3 * seed, seed, directed=True)
    given.add_edge(seed, seed)
    graph = Graph.from_networkx(given)
    groups = CyclicGroups(graph)
    assert groups.self_loops.tolist() == [seed]
    given.remove_edge(seed, seed)
    expected = [sorted(part) for part in nx.strongly_connected_components(given) if len(part) > 1]
    found = [groups.members(group).tolist() for group in range(len(groups))]
    assert found == sorted(expected, key=lambda part: (-len(part), part))
    for group, members in enumerate(found):
        inside, cycle = given.subgraph(members), groups.cycle(group)
        assert set(groups.graph(group).edges()) == set(inside.edges)
        assert groups.edge_counts[group] == len(inside.edges)
        assert cycle[0] == cycle[-1] and all(edge in inside.edges for edge in pairwise(cycle))
        back = (nx.shortest_path_length(inside, head, cycle[0]) for head in inside[cycle[0]])
        assert len(cycle) == min(back) + 2
    levels = nx.topological_generations(nx.condensation(given).reverse())
    assert level_widths(graph).tolist() == [len(level) for level in levels]


@pytest.mark.parametrize(("text", "status"), [("a -> b", 0), ("a -> b -> a", 1), ("a -> a", 1)])
def test_the_command_checks_only_when_asked(tmp_path, capsys, text, status):
    (path := tmp_path / "graph.txt").write_text(text)
    assert main(["cycles", str(path), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert len(result["groups"] + result["self_loops"]) == status
    assert main(["cycles", str(path), "--check"]) == status

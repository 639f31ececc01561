"""Recursive DAG decomposition (Chen, Chen and Zhang 2022), with corrections.

A spanning forest answers some queries with one interval test. What it cannot answer moves to a
smaller summary graph, which is treated the same way. Each round is a level.

    level.py    one level: edge classes, crossing ranges, critical nodes, anchors, summary
    index.py    the recursion, its stopping rule and the residue
    query.py    the topological filter and the walk down the levels
    endings.py  where queries end: at the filter, on a level or in the residue
    printed.py  the paper's uncorrected range rule, for the lesson on its counterexample
"""

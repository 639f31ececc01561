"""A race's results on the page: rows, verdict, charts, notes and downloads."""

import io
from functools import partial

import streamlit as st

from reachlib.core.graph import Graph
from reachlib.formats import write_graph
from reachlib.jobs.units import show_bytes
from reachlib.lessons.kit.words import counted, listed
from reachlib.race import table
from reachlib.race.background import BackgroundRace
from reachlib.race.downloads import as_csv, as_json
from reachlib.race.measures import LEAST_MEMORY, measures
from reachlib.race.plan import Plan
from reachlib.race.results import Heat, Results, Row
from reachlib.race.verdict import best_trade_offs, finishers, sweep_verdict, verdict
from reachlib.race.workloads import PAIRS
from reachlib.ui.explore.saving import for_excel
from reachlib.ui.papers.experiment import Experiment
from reachlib.ui.race import charts
from reachlib.ui.race.claims import show_claims
from reachlib.ui.race.links import row_links
from reachlib.ui.text import plain

CHARTS_IN_A_ROW = 3
_RESULT_COLOURS = {"ok": "green", "wrong": "red", "failed": "red", "cancelled": "gray"}
_MISHAPS = ("over budget", "too large", "failed")
_HOW_TO_READ = {
    "index": "Query times are processor time for one pair, on one thread: the median of "
    "several batches, ± half the distance between their quartiles. Answers are checked against "
    "plain search. Peak memory is what building needs beyond the graph.",
    "reduction": "Times include building the oracle. A call is one question to it; dfs, bitset, "
    "ptr and butr ask none, and auto seldom does. Calls per edge counts the edges left once cycles "
    "are collapsed. Each result is checked, edge by edge, against plain search.",
}


def show_rows(results: Results) -> None:
    """The tables, as far as they have come."""
    _sound_alarms(results)
    for number, heat in enumerate(list(results.heats)):
        _show_heat(results.plan, heat, number)


def show_report(race: BackgroundRace, experiment: Experiment | None) -> None:
    results = race.results
    if race.problem is not None:
        st.error(plain(race.problem))
    elif race.is_cancelled:
        st.info("The race was cancelled. Rows that had finished are kept.")
    if not results.rows:
        return
    _sound_alarms(results)
    if experiment is not None:
        show_claims(experiment, results)
    if results.plan.sweep is None:
        _show_single(results, results.heats[0])
    else:
        _show_sweep(results)
    _show_notes(results)
    _show_downloads(results)


def _show_heat(plan: Plan, heat: Heat, number: int = 0) -> None:
    rows = list(heat.rows)
    st.markdown(f"**{plain(table.describe(heat))}**")
    lines = []
    for row in rows:
        *figures, result = map(plain, table.cells(plan, row))
        badge = f":{_RESULT_COLOURS.get(row.status, 'orange')}-badge[{result}]"
        line = dict(zip(table.headings(plan), [*figures, badge], strict=True))
        lines.append(line | {"Learn more": row_links(plan, row, number)})
    if lines:
        with st.container(key=f"race_rows_{id(heat)}"):
            st.table(lines, border="horizontal", hide_index=True, alt="One row for each method")
    for row in rows:
        if row.status in _MISHAPS:
            st.markdown(f"**{plain(row.method)}** :orange-badge[{row.status}] {plain(row.problem)}")


def _sound_alarms(results: Results) -> None:
    for heat in list(results.heats):
        for row in list(heat.rows):
            if row.status == "wrong":
                where = plain(f"{row.method} on {heat.title}")
                st.error(f"**Wrong answers from {where}.** {plain(row.problem)}")


def _show_single(results: Results, heat: Heat) -> None:
    plan, rows = results.plan, finishers(heat)
    _show_heat(plan, heat)
    if not rows:
        return
    _bullets(verdict(results, heat))
    if plan.mode == "index" and len(rows) > 1:
        _show_trade_offs(plan, heat)
    st.subheader("Each measure", anchor=False)
    st.caption("Shorter is better. The axes are logarithmic.")
    _grid([charts.bars(rows, measure) for measure in measures(plan) if measure.of(rows)])
    for row in rows:
        if "levels" in row.details:
            _show_levels(row.method, row.details["levels"])
            _show_endings(row)


def _show_trade_offs(plan: Plan, heat: Heat) -> None:
    rows = finishers(heat)
    st.subheader("Size against query time", anchor=False)
    st.caption(
        "Down and to the left is better. A diamond is a best trade-off: no other method is both "
        "smaller and faster. The upright line through a point is the spread of its time."
    )
    _grid([charts.trade_off(rows, workload) for workload in plan.workloads], across=2)
    _caption(
        [
            f"Best trade-offs on {PAIRS[workload]}: "
            f"{listed([row.method for row in best_trade_offs(rows, workload)], most=12)}."
            for workload in plan.workloads
        ]
    )


def _show_levels(method: str, levels: list[list[int]]) -> None:
    st.subheader(f"How the levels of {method} shrink", anchor=False)
    (nodes, _), (left, _) = levels[0], levels[-1]
    st.caption(
        "G₀ is the graph with its cycles collapsed. Each later graph keeps only what the spanning "
        f"forest of the one before cannot answer. After {counted(len(levels) - 1, 'level')}, the "
        f"residue has {counted(left, 'node')}: {left / nodes:.0%} of G₀."
    )
    _grid([charts.levels(levels, what) for what in ("Nodes", "Edges")], across=2)


def _show_endings(row: Row) -> None:
    st.subheader(f"Where the queries of {row.method} end", anchor=False)
    st.caption(
        "A pair that ends in the residue is answered by a bit matrix or by BFL. The larger that "
        "share, the less the times above say about the decomposition itself."
    )
    lines = [
        {"Pairs": PAIRS[workload].capitalize()}
        | {place.capitalize(): plain(table.show_share(share)) for place, share in endings.items()}
        for workload, timing in row.timings.items()
        if (endings := timing.endings)
    ]
    st.table(lines, border="horizontal", hide_index=True, alt="The share of pairs at each ending")


def _show_sweep(results: Results) -> None:
    plan = results.plan
    passed = sum(row.status == "ok" for row in results.rows)
    st.markdown(
        f"**First graph:** {plain(results.heats[0].title)}. "
        f"**Last:** {plain(results.heats[-1].title)}. "
        f"{passed} of {results.expected_rows} runs finished and agree with search."
    )
    _bullets(sweep_verdict(results))
    drawn = [measure for measure in measures(plan) if measure.of(results.rows)]
    _grid([charts.growth(results, measure) for measure in drawn])
    st.caption(
        f"Costs are on logarithmic axes. Memory under {show_bytes(LEAST_MEMORY)} is left out."
    )
    is_amiss = any(row.status != "ok" for row in results.rows)
    with st.expander("The figures for each graph", expanded=is_amiss):
        for number, heat in enumerate(results.heats):
            _show_heat(plan, heat, number)
            _caption(table.method_notes(heat))


def _show_notes(results: Results) -> None:
    plan = results.plan
    notes = [note for heat in results.heats for note in table.caveats(plan, heat)]
    if plan.sweep is None:
        notes = table.method_notes(results.heats[0]) + notes
    compiled = results.compiled
    notes.append(
        f"This race compiled {counted(len(compiled), 'function')}, which the next will load from "
        "disk. Compiling is part of no other figure."
        if compiled
        else "Nothing had to be compiled; loading compiled code is part of no other figure."
    )
    st.subheader("Notes", anchor=False)
    _bullets([_HOW_TO_READ[plan.mode], *dict.fromkeys(notes)])


def _show_downloads(results: Results) -> None:
    button = partial(st.download_button, on_click="ignore", icon=":material/download:")
    with st.container(horizontal=True):
        if (reduced := results.heats[0].reduced) is not None:
            button("The reduced graph", partial(_graph_file, reduced), "reduced.csv", "text/csv")
        button("Results as CSV", as_csv(results), "race.csv", "text/csv")
        button("Results as JSON", as_json(results), "race.json", "application/json")


def _graph_file(graph: Graph) -> bytes:
    file = io.BytesIO()
    write_graph(graph, file, "csv")
    return for_excel(file.getvalue())


def _grid(figures: list[charts.Figure], across: int = CHARTS_IN_A_ROW) -> None:
    for first in range(0, len(figures), across):
        for column, figure in zip(st.columns(across), figures[first:], strict=False):
            column.altair_chart(figure.chart, width="stretch", alt=figure.description)


def _bullets(sentences: list[str]) -> None:
    st.markdown("\n".join(f"- {plain(sentence)}" for sentence in sentences))


def _caption(sentences: list[str]) -> None:
    if sentences:
        st.caption("  \n".join(map(plain, sentences)))

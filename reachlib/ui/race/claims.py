"""A paper's experiment on the Race page: what it is, and its claims beside the results."""

import streamlit as st

from reachlib.lessons.kit.words import listed
from reachlib.race.entrants import OUTSIDE, is_outside
from reachlib.race.results import Results
from reachlib.ui.papers.experiment import MEASURES, Experiment, Outcome, outcomes, show_ratio
from reachlib.ui.text import plain

_COLOURS = {"Holds here": "green", "Holds in part": "orange", "Does not hold here": "red"}


def describe(experiment: Experiment) -> str:
    """As Markdown, with the rivals that cannot take part."""
    sentences = [" ".join(experiment.about.split()), experiment.lacking]
    if absent := [experiment.lineup[name] for name in experiment.absent]:
        sentences.append(f"Absent, since pyreachability is not installed: {listed(absent)}.")
    return plain(" ".join(filter(None, sentences)))


def show_claims(experiment: Experiment, results: Results) -> None:
    st.subheader(plain(f"The claims of {experiment.paper}, beside this race"), anchor=False)
    found = outcomes(experiment, results)
    with st.container(horizontal=True, gap="medium"):
        for measure in dict.fromkeys(outcome.claim.measure for outcome in found):
            with st.container(border=True, width="stretch", height="stretch"):
                alike = [outcome for outcome in found if outcome.claim.measure == measure]
                is_alone = len(alike) == len(found)
                words, table = st.columns(2, gap="large") if is_alone else [st.container()] * 2
                for outcome in alike:
                    words.markdown(_in_words(outcome))
                with table:
                    _show_standings(experiment, alike[0])
    st.caption(" ".join(map(plain, _cautions(experiment, results, found))))


def _in_words(outcome: Outcome) -> str:
    claim, colour = outcome.claim, _COLOURS.get(outcome.verdict, "gray")
    return (
        f"**{MEASURES[claim.measure]}** :{colour}-badge[{outcome.verdict}]  \n"
        f"*In the paper:* {plain(claim.words)}  \n"
        f"*Here:* {plain(f'{claim.reading} {outcome.reason}'.strip())}"
    )


def _show_standings(experiment: Experiment, outcome: Outcome) -> None:
    columns = {"Printed": outcome.printed, "Here": outcome.measured}
    lines = []
    for method in outcome.measured:
        ours, theirs = method.removeprefix(OUTSIDE), experiment.lineup[method]
        name = plain(ours if ours == theirs.lower() else f"{ours} ({theirs})")
        line = {"Method": f"**{name}**" if method == experiment.method else name}
        for heading, standings in columns.items():
            if standings:
                each = standings.get(method)
                line[heading] = plain(f"#{each.rank} · {show_ratio(each.ratio)}" if each else "–")
        lines.append(line)
    if lines:
        st.table(lines, border="horizontal", hide_index=True, alt="Ranks and ratios by method")


def _cautions(experiment: Experiment, results: Results, found: list[Outcome]) -> list[str]:
    notes = [f"Each cell has a rank, and the cost over that of {experiment.method}."]
    if experiment.printed_as(results.plan.graphs[0]) is None:
        notes.append("We have no printed figures for this graph.")
    status = {row.method: row.status for row in results.rows}
    left_out = [
        f"{name} ({'absent' if method in experiment.absent else status.get(method, 'not raced')})"
        for method, name in experiment.lineup.items()
        if status.get(method) != "ok"
    ]
    if left_out:
        notes.append(f"Left out of the ranks: {listed(left_out, most=12)}.")
    if experiment.lacking:
        notes.append(experiment.lacking)
    if any(outcome.claim.measure == "size" for outcome in found):
        notes.append("Sizes are stored integers.")
        if any(map(is_outside, status)):
            notes.append(
                "An outside entry tells only its bytes; we take a quarter of those, which can be "
                "well above what the paper would count."
            )
    notes.append(
        "These are not the authors' programs or machine, so a claim that fails here is not "
        "reproduced, which is less than disproved."
    )
    return notes

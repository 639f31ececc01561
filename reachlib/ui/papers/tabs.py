"""One tab for the figures, and one for each paper."""

import streamlit as st

from reachlib.api.samples import samples
from reachlib.lessons.catalog import LESSONS
from reachlib.ui.component import show_picture
from reachlib.ui.lesson.links import sample_link
from reachlib.ui.papers.comparison import show_comparison
from reachlib.ui.papers.review import KINDS, Finding, Review, reviews
from reachlib.ui.race.claims import describe
from reachlib.ui.race.live import set_up_experiment
from reachlib.ui.shell import page_path
from reachlib.ui.text import plain

IN_SHORT = (
    "**In short.** Followed to the letter, the method of 2008 can give invalid chains, and that of "
    "2009 can miss its minimum. The paper of 2022 has a definition that its own Algorithm 2 "
    "corrects. The algorithms of 2020 have at most a typo, and in those of 2010 we found no fault."
)


def show_tabs() -> None:
    names = ["Overview", *(review.name for review in reviews()), "Printed and computed"]
    overview, *tabs, figures = st.tabs(names, key="paper", on_change="rerun")
    with overview:
        st.markdown(IN_SHORT)
        for review in reviews():
            _show_summary(review)
    for tab, review in zip(tabs, reviews(), strict=True):
        if tab.open:  # a drawing is costly, so only those in view are sent
            with tab:
                _show_review(review)
    with figures:
        show_comparison()


def _show_summary(review: Review) -> None:
    paper, claims, outcome = st.container(border=True).columns([3, 5, 5], gap="medium")
    paper.markdown(f"**{plain(review.name)}**  \n{plain(review.title)}")
    claims.markdown(f"**What it contributes.** {_paragraph(review.contributes)}")
    outcome.markdown(f"**What we find.** {_paragraph(review.outcome)}")


def _show_review(review: Review) -> None:
    st.subheader(plain(review.title), anchor=False)
    st.markdown(f"**What it contributes.** {_paragraph(review.contributes)}")
    claims, outcome = st.columns(2, gap="medium")
    claims.markdown(f"**What it claims.** {_paragraph(review.claims)}")
    outcome.markdown(f"**What we find.** {_paragraph(review.outcome)}")
    st.markdown(f"**Its experiment.** {describe(review.experiment)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Run the paper's experiment", type="primary"):
            set_up_experiment(review.experiment)
            st.switch_page(page_path("race"))
        title, _ = LESSONS[review.lesson]
        st.page_link(page_path(review.lesson), label=f":primary[Lesson: {title} →]")
    for kind, findings in review.findings.items():
        heading, meaning = KINDS[kind]
        st.markdown(f"##### {heading}", anchors=False)
        st.caption(meaning)
        for number, finding in enumerate(findings):
            _show_finding(finding, review, f"{review.lesson}_{kind}_{number}")


def _show_finding(finding: Finding, review: Review, key: str) -> None:
    if finding.drawing is None:
        place, words = st.columns([2, 9])
    else:
        words, figure = st.container(border=True).columns([5, 6], gap="medium")
        place = words
        with figure:
            show_picture(finding.drawing.picture(), key, finding.drawing.height)
    place.markdown(f"**{plain(finding.place)}**")
    printed = f"*In the paper:* {plain(finding.printed)}  \n*Here:* " if finding.printed else ""
    words.markdown(printed + plain(finding.found))
    if finding.sample is not None:
        words.page_link(
            page_path(finding.lesson or review.lesson),
            label=":primary[Step through it →]",
            query_params=link_of(finding),
        )


def link_of(finding: Finding) -> dict[str, str]:
    """The query parameters that open the finding's sample where it shows its point."""
    assert finding.sample is not None
    link = sample_link(finding.sample, **finding.options)
    if finding.chapter is not None:
        link["chapter"] = finding.chapter
    if finding.query is not None:
        nodes = samples()[finding.sample].load().nodes
        link["pair"] = ",".join(str(nodes.index(name)) for name in finding.query)
    return link


def _paragraph(text: str) -> str:
    return " ".join(text.split())

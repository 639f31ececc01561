"""One tab for the figures, and one for each paper."""

import streamlit as st

from reachlib.lessons.catalog import LESSONS
from reachlib.ui.lesson.links import sample_link
from reachlib.ui.papers.comparison import show_comparison
from reachlib.ui.papers.review import KINDS, Finding, Review, reviews
from reachlib.ui.shell import page_path
from reachlib.ui.text import plain


def show_tabs() -> None:
    names = ["Overview", *(review.name for review in reviews()), "Printed and computed"]
    overview, *tabs, figures = st.tabs(names, key="paper")
    with overview:
        for review in reviews():
            _show_summary(review)
    for tab, review in zip(tabs, reviews(), strict=True):
        with tab:
            _show_review(review)
    with figures:
        show_comparison()


def _show_summary(review: Review) -> None:
    paper, claims, outcome = st.container(border=True).columns([3, 5, 5], gap="medium")
    paper.markdown(f"**{plain(review.name)}**  \n{plain(review.title)}")
    claims.markdown(f"**What it claims.** {_paragraph(review.claims)}")
    outcome.markdown(f"**What we find.** {_paragraph(review.outcome)}")


def _show_review(review: Review) -> None:
    st.subheader(plain(review.title), anchor=False)
    st.markdown(_paragraph(review.outcome))
    with st.container(horizontal=True):
        title, _ = LESSONS[review.lesson]
        st.page_link(page_path(review.lesson), label=f":primary[Lesson: {title} →]")
        st.page_link(page_path("race"), label=":primary[Measure its costs in the race →]")
    for kind, findings in review.findings.items():
        heading, meaning = KINDS[kind]
        st.markdown(f"##### {heading}", anchors=False)
        st.caption(meaning)
        for finding in findings:
            _show_finding(finding, review)


def _show_finding(finding: Finding, review: Review) -> None:
    place, words, link = st.columns([2, 7, 2])
    place.markdown(f"**{plain(finding.place)}**")
    printed = f"*In the paper:* {plain(finding.printed)}  \n*Here:* " if finding.printed else ""
    words.markdown(printed + plain(finding.found))
    if finding.sample is not None:
        chapter = {"chapter": finding.chapter} if finding.chapter else {}
        link.page_link(
            page_path(finding.lesson or review.lesson),
            label=":primary[Step through it →]",
            query_params=sample_link(finding.sample, **finding.options) | chapter,
        )


def _paragraph(text: str) -> str:
    return " ".join(text.split())

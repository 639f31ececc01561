"""The glossary page: each term, with a link to the step that shows it."""

from urllib.parse import urlencode

import streamlit as st

from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.glossary import SHOWN_AT, Term, all_terms
from reachlib.ui.lesson.links import sample_link
from reachlib.ui.text import plain


def link_to(term: Term) -> dict[str, str]:
    first_graph = sample_link(lesson_named(term.lesson).samples[0])
    return first_graph | {"at": term.word} | SHOWN_AT.get(term.word, {})


def show_glossary() -> None:
    st.title("Glossary", anchor=False)
    st.write(
        "In a lesson, point at a word with a dotted line under it to read its meaning in place."
    )
    wanted = st.text_input("Find a term", width=320).strip().lower()
    found = [term for term in all_terms() if wanted in f"{term.word} {term.meaning}".lower()]
    if not found:
        st.info("No term or definition holds those letters.")
    half = (len(found) + 1) // 2
    for column, terms in zip(st.columns(2, gap="large"), (found[:half], found[half:]), strict=True):
        column.markdown("\n\n".join(map(_entry, terms)))


def _entry(term: Term) -> str:
    link = f"[See it in {LESSONS[term.lesson][0]}]({term.lesson}?{urlencode(link_to(term))})"
    return f"**{plain(term.word)}**: {plain(term.meaning)} {link}"

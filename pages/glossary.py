import streamlit as st

from reachlib.lessons.glossary import all_terms
from reachlib.ui.shell import open_page
from reachlib.ui.text import plain

open_page()
st.title("Glossary", anchor=False)
st.write("In a lesson, point at any word with a dotted line under it to read its meaning in place.")
wanted = st.text_input("Find a term", width=320).strip().lower()
found = [(term, words) for term, words in all_terms() if wanted in f"{term} {words}".lower()]
if not found:
    st.info("No term or definition holds those letters.")
half = (len(found) + 1) // 2
for column, entries in zip(st.columns(2, gap="large"), (found[:half], found[half:]), strict=True):
    column.markdown("\n\n".join(f"**{plain(term)}**: {plain(words)}" for term, words in entries))

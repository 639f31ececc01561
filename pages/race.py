"""Race: time the methods side by side, with their answers checked."""

import streamlit as st

from reachlib.ui.race.live import show_race
from reachlib.ui.shell import open_page

open_page()
st.title("Race", anchor=False)
st.markdown(
    "An index spends time and memory once, so that each query is quick. Here the code that you "
    "stepped through is compiled and timed against its rivals, and its answers are checked."
)
show_race()

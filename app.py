"""Reach Lab. Start it with `reachlib app` or `streamlit run app.py`."""

from reachlib.ui.shell import run_app

run_app()

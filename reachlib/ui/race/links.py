"""Where a row of results leads."""

from pathlib import Path

import streamlit as st

from reachlib.lessons.catalog import LESSONS
from reachlib.race.entrants import OUTSIDE
from reachlib.race.plan import Plan
from reachlib.race.results import Row

# lesson -> the indexes that it teaches, or whose main idea it does
_TAUGHT = {
    "spanning_trees": "search closure warren pwah dual-2 dual tc bfsdfs gripp sspi",
    "recursive_decomposition": "rdd",
    "chains": "chains-2008 chains chains-jagadish chaincover optchain 3hop",
    "general_trees": "general-tree tree-encoding pathtree",
    "path_hop": "path-hop tree-cover pathhop treecover",
    "landmarks": "two-hop auto twohop pll dl hl tol tfl",
    "pruned_search": "feline grail bfl scarab ferrari ip oreach preach",
}
_LESSON_OF = {method: slug for slug, methods in _TAUGHT.items() for method in methods.split()}


def row_links(plan: Plan, row: Row) -> str:
    """Markdown for the row's last cell. A link is a page's slug, perhaps with a query string."""
    is_index = plan.mode == "index"
    slug = _LESSON_OF.get(row.method.removeprefix(OUTSIDE), "") if is_index else "reduction"
    return f"[{LESSONS[slug][0]}]({slug})" if slug in LESSONS else ""


def keep_links_in_session() -> None:
    """Streamlit would open each in a new tab, and so without the visitor's graph and race."""
    script = Path(__file__).with_name("links.js").read_text("utf-8")
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)

"""Where a row of results leads."""

from pathlib import Path
from urllib.parse import urlencode

import streamlit as st

from reachlib.lessons.catalog import LESSONS
from reachlib.methods import METHODS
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


def row_links(plan: Plan, row: Row, raced: int = 0) -> str:
    """Markdown for the row's last cell. `raced` is the place of the row's graph in the plan."""
    is_index = plan.mode == "index"
    slug = _LESSON_OF.get(row.method.removeprefix(OUTSIDE), "") if is_index else "reduction"
    links = [f"[{LESSONS[slug][0]}]({slug})"] if slug in LESSONS else []
    method = _our_nearest(row.method, slug) if is_index else "tr-o+"
    label = "Look inside" if method == row.method else f"Look inside {method}"
    address = f"your_graph?{urlencode({'inside': method, 'raced': raced})}"
    return " · ".join([*links, f"[{label}]({address})"])


def _our_nearest(method: str, slug: str) -> str:
    """Another library's index cannot be opened, so take ours of that name, or of that lesson."""
    name = method.removeprefix(OUTSIDE)
    ours = {each.replace("-", ""): each for each in METHODS} | {"tc": "closure"}
    return ours.get(name.replace("-", "")) or _TAUGHT.get(slug, "auto").split()[0]


def keep_links_in_session() -> None:
    """Streamlit would open each in a new tab, and so without the visitor's graph and race."""
    script = Path(__file__).with_name("links.js").read_text("utf-8")
    st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)

"""The lessons, in teaching order."""

from importlib import import_module

from reachlib.core.errors import OptionError
from reachlib.lessons.kit.lesson import Lesson

# slug -> its title in the menu, and the module under reachlib.lessons whose LESSON it is
LESSONS = {
    "spanning_trees": ("Spanning trees", "rdd.spanning_trees"),
    "critical_nodes": ("Critical nodes", "rdd.critical_nodes"),
    "recursive_decomposition": ("Recursive decomposition", "rdd.recursion"),
    "chains": ("Chains", "chains.chains"),
    "general_trees": ("General spanning trees", "chains.general_trees"),
    "path_hop": ("Path-Hop", "path_hop.path_hop"),
    "reduction": ("Transitive reduction", "reduction.reduction"),
    "landmarks": ("Landmarks", "rivals.landmarks"),
    "pruned_search": ("Pruned search", "rivals.pruned_search"),
}


def lesson_named(slug: str) -> Lesson:
    """The lesson with this slug, in which hyphens may stand for underscores."""
    key = slug.replace("-", "_")
    if key not in LESSONS:
        raise OptionError(f"There is no lesson {slug!r}; choose from {', '.join(LESSONS)}.")
    return import_module(f"reachlib.lessons.{LESSONS[key][1]}").LESSON

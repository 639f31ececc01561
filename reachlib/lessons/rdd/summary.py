"""The chapter that builds the summary graph beside the forest."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import counted
from reachlib.lessons.rdd.levels import TracedLevel

CODE = {
    "kept": "keep the critical nodes, and both ends of each cross edge",
    "contract": "join each to the nearest kept node above it",
    "summary": "add the cross edges",
}
MOST_CHOICES = 4


def ask_what_goes(script: Script, level: TracedLevel) -> None:
    """One node that the summary drops, among a few that it keeps for different reasons."""
    subject = level.subject

    def why_not(node: int) -> str:
        for edge in level.cross:
            if node in edge:
                verb = "starts" if edge[0] == node else "ends"
                return (
                    f"{subject.name(node)} must stay, because {subject.edge(*edge)} {verb} there."
                )
        return f"{subject.name(node)} must stay: it is critical, as separate ways out meet there."

    dropped = [node for node in level.preorder if node not in level.kept]
    kept = list(dict.fromkeys([*level.critical[:1], *level.kept]))[: MOST_CHOICES - 1]
    choices = sorted([*kept, dropped[len(dropped) // 2]])
    prompt = "Which of these nodes can the summary graph do without?"
    script.ask(Question("summary graph", prompt, choices, dropped, why_not))


def write_summary(script: Script, level: TracedLevel) -> None:
    script.chapter("Summary", CODE)
    forest = level.picture("The forest", "beside the summary")
    script.show(forest)
    if not level.kept:
        text = "There is no cross edge, so no node is kept: the summary graph is empty."
        script.step(text, level.event("kept"))
        return
    ask_what_goes(script, level)
    summary = level.summary_picture("The summary graph")
    summary.clear_edges()
    script.show(forest, summary)
    script.step(
        "Every anchor is critical or an end of a cross edge. So only those "
        f"{len(level.kept)} of the {len(level.nodes)} nodes go into the summary graph.",
        level.event("kept"),
        only=level.kept,
    )

    def sum_up(events: list[Event]) -> None:
        script.step(f"{counted(len(events), 'more edge')} come about in the same way.", events[-1])

    for event in script.folding(level.trace.of("contract"), sum_up):
        _contract(script, level, summary, event)
    level.draw_summary(summary)
    script.step(
        f"Add the {counted(len(level.cross), 'cross edge')}, and the summary is complete. A path "
        "between kept nodes is made of cross edges and stretches down the tree, and the summary "
        "has them all. So kept nodes reach one another just as before.",
        level.event("summary"),
    )


def _contract(script: Script, level: TracedLevel, summary: Picture, event: Event) -> None:
    subject, path = level.subject, level.tree_path(event.tail, event.head)
    summary.edge(event.tail, event.head, "chosen" if len(path) == 2 else "implied")
    outcome = f"the tree path {subject.path(path)} becomes one edge"
    if len(path) == 2:
        outcome = f"the tree edge {subject.path(path)} stays"
    script.step(
        f"The nearest kept node above {subject.name(event.head)} is {subject.name(event.tail)}, so "
        f"{outcome}.",
        event,
        only=path,
    )

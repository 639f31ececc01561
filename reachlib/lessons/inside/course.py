"""One query on the index of a whole graph, as a course for the player."""

from reachlib.core.graph import adjacency_of
from reachlib.lessons.inside.excerpt import Excerpt, Sketch
from reachlib.lessons.inside.lens import Cost, Lens
from reachlib.lessons.inside.whole import Labels, Whole, plain_search
from reachlib.lessons.kit.course import Course, course_of
from reachlib.lessons.kit.layout import winding
from reachlib.lessons.kit.panels import Tally
from reachlib.lessons.kit.picture import Picture
from reachlib.lessons.kit.questions import Question
from reachlib.lessons.kit.script import Pair, Script
from reachlib.lessons.kit.words import counted, named

PATH_END = 4  # the nodes drawn at each end of a long path
LEGEND = {"edge:yes": "a shortest path", "node:no": "out of reach"}


class Telling(Script):
    """There is no predict mode here."""

    def ask(self, question: Question, only: object = None) -> None:
        pass


def query_course(whole: Whole, lens: Lens, members: Pair) -> Course:
    """`members` are ids in the graph as it was given."""
    script, (source, target) = Telling(), whole.component[list(members)].tolist()
    plain = plain_search(whole.dag, source, target)
    is_dag = whole.count == whole.graph.num_nodes
    path = plain.path
    if path and not is_dag:
        path = plain_search(adjacency_of(whole.graph), *members).path
    u, v = (named(whole.member_label(member)) for member in members)
    if source == target:
        script.chapter("Query")
        script.show(_path_picture(whole, members, path))
        why = "every node reaches itself"
        if members[0] != members[1]:
            why = f"{u} and {v} lie on a common cycle, so the index has one node for both"
        script.step(f"Yes: {why}. Choose another pair to see the index at work.")
        return course_of(script)

    excerpt = Excerpt(whole, Labels(whole, {source: members[0], target: members[1]}))
    excerpt.add(source, target)
    excerpt.routes[source, target] = plain.path
    query = lens.traced(source, target)
    if query.is_cut:
        query = query._replace(answer=bool(path))
    cost = lens.tell(script, excerpt, query)

    script.chapter("Cost")
    tally = Tally("Steps for this query")
    if cost is not None:
        tally.amount("this index", cost.steps, f"{'over ' * query.is_cut}{cost.steps:,}")
    tally.amount("plain search", plain.edges, f"{plain.edges:,}", "loose")
    script.show(_path_picture(whole, members, path), side=[tally])
    answer = f"No: {u} does not reach {v}."
    if query.answer:
        answer = f"Yes: {u} reaches {v}, by a path of {counted(len(path) - 1, 'edge')}."
    script.step(f"{answer} {_comparison(cost, plain.edges, query.is_cut)}")
    return course_of(script)


def _comparison(cost: Cost | None, edges: int, is_cut: bool) -> str:
    plain = f"A plain search follows {counted(edges, 'edge')}."
    if cost is None:
        return plain
    if is_cut:
        return f"The trace was ended after {cost.words}; the answer is a plain search's. {plain}"
    return f"The index needed {cost.words}. {plain}"


def _path_picture(whole: Whole, members: Pair, path: list[int]) -> Picture:
    shown = list(dict.fromkeys(path[:PATH_END] + path[-PATH_END:] or members))
    labels = {member: whole.member_label(member) for member in shown}
    layout = winding(shown, 3 if len(shown) in (5, 6) else 4)
    picture = Sketch("In your graph", labels, layout, legend=LEGEND, key="path")
    picture.path(path, "yes")
    picture.node(members[1], "yes" if path else "no")
    picture.badges(u=members[0], v=members[1])
    return picture

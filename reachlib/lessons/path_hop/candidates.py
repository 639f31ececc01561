"""A scored hop as words, as a drawing, and as a row in the table of candidates."""

from reachlib.core.trace import Event
from reachlib.lessons.kit.panels import Table
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.path_hop.board import Board, figure
from reachlib.lessons.path_hop.recording import Recording, verb

MOST_ROWS = 5
TITLE = "Hops of density over 1"


def ends(event: Event) -> Pair:
    return event.top, event.bottom


def gains(event: Event) -> list[Pair]:
    return list(zip(event.drawn[0], event.drawn[1], strict=True))


def fraction(event: Event) -> str:
    score = event.score
    return f"{score.gain}/{score.outs + score.ins} = {figure(score.density)}" if score.gain else "0"


def hop_name(run: Recording, event: Event) -> str:
    return f"{run.subject.name(event.top)}⋯{run.subject.name(event.bottom)}"


def draw_path(board: Board, event: Event) -> None:
    picture, path = board.picture, board.run.tree_path(*ends(event))
    picture.path(path, "key")
    for node in path:
        picture.node(node, "key")
    picture.node(event.bottom, badge="y")
    picture.node(event.top, badge="x" if len(path) > 1 else "x=y")


def draw_hop(board: Board, event: Event) -> None:
    picture = board.picture
    draw_path(board, event)
    for badge, nodes in ("X", event.drawn[2]), ("Y", event.drawn[3]):
        for node in nodes:
            picture.node(node, "active", badge=badge)


def sides(run: Recording, event: Event) -> str:
    subject, x_nodes, y_nodes = run.subject, sorted(event.drawn[2]), sorted(event.drawn[3])
    top, bottom = subject.name(event.top), subject.name(event.bottom)
    into = f"X is empty, as no node needs to store {top}"
    if x_nodes:
        reach = verb(len(x_nodes), "reaches", "reach")
        into = f"X is {subject.names(x_nodes)}, which {reach} {top}"
    out_of = f"Y is empty, as no node needs to store {bottom}"
    if y_nodes:
        out_of = f"Y is {subject.names(y_nodes)}, which {bottom} reaches"
    return f"{into}. {out_of}."


class Candidates:
    """The hops that may still win, each with its latest score."""

    def __init__(self, run: Recording) -> None:
        self.run = run
        self.waiting: dict[Pair, Event] = {}
        self.table = Table(TITLE, ["hop", "new pairs", "|X|", "|Y|", "density"], key="hops")

    def note(self, event: Event) -> None:
        self.waiting[ends(event)] = event

    def ranking(self) -> list[Event]:
        return sorted(self.waiting.values(), key=lambda event: (-event.score.density, ends(event)))

    def list_best(self, with_density: bool) -> list[Event]:
        """The best few: ranked, or in node order while the ranking is still to be guessed."""
        shown = self.ranking()[:MOST_ROWS]
        if not with_density:
            shown.sort(key=ends)
        self.table.clear()
        part = f", {len(shown)} of {len(self.waiting)}" if len(shown) < len(self.waiting) else ""
        self.table.title = TITLE + part
        for event in shown:
            self.add_row(str(ends(event)), event, with_density)
        return shown

    def add_row(self, key: str, event: Event, with_density: bool) -> None:
        gain, outs, ins, density = event.score
        cells = gain, outs, ins, figure(density) if with_density else ""
        self.table.row(key, hop_name(self.run, event), *cells)

"""What the two Resolve chapters share: the promises, and what becomes of each."""

from reachlib.core.trace import Event
from reachlib.lessons.chains.view import LEGEND, LINKS, Link, TowerView
from reachlib.lessons.kit.panels import Panel, Table
from reachlib.lessons.kit.script import Script
from reachlib.lessons.kit.words import agree, counted


class Promises:
    """The tower, the count of chains and a table of the promises, kept in step."""

    def __init__(self, script: Script, view: TowerView) -> None:
        self.script, self.view = script, view
        self.table = Table("Promises", ["promise", "case", "becomes"])

    def show(self, *beside: Panel) -> None:
        tables = [self.table] if self.table.rows else []
        self.script.show(self.view.picture, *beside, side=[self.view.count, *tables])

    def open(self) -> None:
        view, promises = self.view, self.view.promises()
        view.arrange(view.height)
        view.redraw()
        view.count.most = view.chain_count() + len(promises)
        view.show_count("promised")
        view.show_count("now")
        for link in sorted(promises, key=lambda link: (-view.level[link[1]], link[1])):
            self.table.row(link[1], view.pairs([link]))
        self.show()
        text = f"The links make {counted(view.chain_count(), 'chain')}"
        if promises:
            text += (
                f", but {view.pairs(promises)} {agree(promises, 'is a promise', 'are promises')}: "
                "a stand-in is no real node. From the top down, each must become a real link, or "
                "else be cut, which costs a chain."
            )
        else:
            text += ". None leads to a stand-in, so there is no promise to keep."
        if any(view.owner(node) is None for node in view.standing):
            text += " Stand-ins that nobody took just go."
        self.script.anchor("promise")
        self.script.step(text, line="level", focus=promises)

    def drop_unused(self, level: int) -> None:
        view = self.view
        view.standing -= {
            v for v in view.standing if view.level[v] >= level and view.owner(v) is None
        }

    def settle(self, stand_in: int, case: str, takes: list[Link]) -> None:
        """The stand-in goes, and these links are made. With none, its owner ends its chain."""
        view, owner = self.view, self.view.owner(stand_in)
        assert owner is not None
        self.table.row(stand_in, view.pairs([(owner, stand_in)]), case)
        view.standing.remove(stand_in)
        del view.below[owner]
        view.below.update(takes)
        if takes:
            self.table.set(stand_in, "becomes", view.pairs([(owner, view.below[owner])]))
        else:
            self.table.set(stand_in, "becomes", "no link", "no")
            view.count.amount("now", view.chain_count(), tone="no")
        view.redraw()

    def outcome(self, lower: int) -> str:
        if lower in self.view.base:
            return (
                f"{self.view.name(lower)} is a stand-in too, so the promise moves one level down."
            )
        return "The promise is kept."

    def sum_up(self, events: list[Event]) -> None:
        self.view.redraw()
        self.show()
        self.script.step("More promises are settled in the same way: see the table.", events[-1])

    def close(self) -> None:
        """Only real nodes are left. The caller writes the step."""
        view = self.view
        view.standing.clear()
        view.straighten()
        view.redraw("faded")
        view.picture.legend = LEGEND | LINKS
        self.show()


def about_witness(view: TowerView, event: Event) -> str:
    """A promise that was handed down is still judged by the edges of the node that earned it."""
    if event.parent == event.witness:
        return ""
    witness = view.name(event.witness)
    return (
        f"{view.name(event.parent)} got this promise through {witness}, so the edges of {witness} "
        "count. "
    )

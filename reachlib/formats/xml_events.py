"""XML as a stream of events, through defusedxml.

networkx's readers would expand entities, hold the whole tree, and refuse mixed directions.
"""

from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import XMLParser

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import counted, reason, shown


class XmlGraph:
    """Hears from the parser of each element that opens or closes. A format fills in the rest."""

    title = ""  # the format's name, which in lower case is its outermost element

    def __init__(self) -> None:
        self.graph = Collector()
        self.declared: dict[int, None] = {}
        self.notes: dict[str, None] = {}
        self.open: list[str] = []  # the elements around this place
        self._skipped = 0

    def read(self, data: bytes) -> Parsed:
        parser = XMLParser(target=self, encoding="utf-8")
        self._expat, self._skipped = parser.parser, len(data) - len(data.lstrip())
        step = 32 * limits.MB  # older versions of expat scan an unfinished token afresh each time
        try:
            for start in range(self._skipped, len(data), step):
                parser.feed(data[start : start + step])
            return parser.close()
        except DefusedXmlException:
            raise GraphFormatError("The XML declares entities, which are not read.") from None
        except ParseError as error:
            raise GraphFormatError(f"The XML is damaged or incomplete ({reason(error)}).") from None

    @property
    def position(self) -> int:
        """The byte at which the present event begins."""
        return self._expat.CurrentByteIndex + self._skipped

    def enter(self, qualified_tag: str) -> str:
        tag = qualified_tag.rpartition("}")[2]
        if not self.open and tag != self.title.lower():
            raise GraphFormatError(f"The file is XML, but {shown(tag)} and not {self.title}.")
        self.open.append(tag)
        limits.check_nesting(len(self.open))
        return tag

    def node(self, attributes: dict[str, str], key: str) -> int:
        if key not in attributes:
            raise GraphFormatError(f"A {self.title} {self.open[-1]} lacks its {key}.")
        return self.graph.node(attributes[key])

    def says_undirected(self, value: str) -> bool:
        word = value.strip().lower()
        if word not in ("undirected", "mutual", "false", "0", "directed", "true", "1"):
            raise GraphFormatError(f"The {self.title} file gives {shown(value)} as a direction.")
        return word not in ("directed", "true", "1")

    def finish(self, notes: list[str]) -> Parsed:
        if missing := len(self.graph.ids) - len(self.declared):
            notes.append(f"Added {counted(missing, 'node')} that only an edge names.")
        return self.graph.finish([*self.notes, *notes], self.declared)

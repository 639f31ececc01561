"""Make rules, from a Makefile, `gcc -M` or `make -pn`. An edge runs from target to prerequisite.

Nothing is run and no other file is opened, so a rule that needs either is refused.
"""

import re
from collections.abc import Iterator

from reachlib.core.errors import GraphFormatError
from reachlib.formats import limits
from reachlib.formats.lines import BLANKS, blocks, refuse_controls
from reachlib.formats.make_variables import Unknowable, Variables, substituted
from reachlib.formats.options import Options
from reachlib.formats.parsed import Collector, Parsed
from reachlib.formats.wording import Tally, shown

_ASSIGNMENT = re.compile(
    r"(?:(?:export|override|private)\s++)*+([^\s:=#]+?)\s*+(:{0,3}|[+?!])=(.*)"
)
_CONDITION = re.compile(r"(else\b\s*+)?(?:if(n?)(eq|def)\b\s*+(.*))?")
_DIRECTIVE = re.compile(r"(?:[-s]?include|vpath|(?:un)?export|undefine)(?:\s(?!\s*:)|$)")
_COLON = re.compile(r"(?<!\\)(?:(?<!\b[A-Za-z])|(?!:[\\/]))&?::?")  # not that of C:\
_WORD = re.compile(r"(?:\\[ \t]|[^ \t])++")
_SPECIAL = re.compile(r"\.[A-Z_]+|\.[a-zA-Z]{1,3}\.[a-zA-Z]{1,3}")  # .PHONY, or .c.o


def read_make(data: bytes, options: Options) -> Parsed:
    reader = _Make(len(data))
    start = max(data.find(b"# Make data base"), 0)  # before it, make -p prints the commands
    for number, line in _logical_lines(data, start):
        try:
            reader.read(number, line)
        except Unknowable as problem:
            raise GraphFormatError(
                f"Line {number:,} ({shown(line)}) of the Make rules {problem}; "
                "read the output of make -pn instead."
            ) from None
    return reader.finish()


def _logical_lines(data: bytes, start: int) -> Iterator[tuple[int, str]]:
    number, pieces = data.count(b"\n", 0, start), []
    for block in blocks(data, start):
        for raw in block.splitlines():
            number += 1
            if text := raw.decode().rstrip(BLANKS):
                pieces.append(text.removesuffix("\\"))
                if not text.endswith("\\"):
                    yield number - len(pieces) + 1, " ".join(pieces)
                    pieces = []
            elif pieces and _ASSIGNMENT.match(
                pieces[0]
            ):  # a list that ends in a needless backslash
                yield number - len(pieces), " ".join(pieces)
                pieces = []
    if pieces:
        yield number, " ".join(pieces)


class _Make:
    def __init__(self, size: int) -> None:
        self._graph, self._variables = Collector(credit=size), Variables(size)
        self._branches: list[list[bool]] = []  # for each open if: is this one taken; was any
        self._in_rule = self._in_define = self._is_no_target = self._is_database = False
        self._patterns, self._includes, self._conditions = Tally(), Tally(), Tally()

    def read(self, number: int, line: str) -> None:
        if line.startswith(("# Not a target", "# Make data base")):
            self._is_no_target, self._is_database = line[2] == "N", True
        text = (re.split(r"(?<!\\)#", line, maxsplit=1)[0] if "#" in line else line).strip(BLANKS)
        if self._in_define or re.match(r"(?:(?:export|override) +)?define\s", line):
            self._in_define = text != "endef"
        elif (
            not text
            or (line[0] == "\t" and self._in_rule)
            or self._is_condition(number, text)
            or not all(taken for taken, _ in self._branches)
        ):
            return
        elif assignment := _ASSIGNMENT.fullmatch(text):
            self._variables.assign(*assignment.groups())
            self._in_rule = False
        elif _DIRECTIVE.match(text):
            if "include" in text.split()[0]:
                self._includes.add(number, text)
        elif not re.match(r"\$[({](?:info|warning|error)\s", text):
            refuse_controls(text, number)
            self._rule(number, text, is_indented=line[0] in BLANKS)

    def finish(self) -> Parsed:
        if not self._graph.ids:
            raise GraphFormatError("The Make rules name no target.")
        notes = [
            "The file was read as Make rules; each edge runs from a target to a prerequisite.",
            *self._patterns.notes(
                "Skipped {}, whose edges depend on the files at hand", "pattern rule"
            ),
            *self._includes.notes("Did not follow {}", "include"),
            *self._conditions.notes("Decided {} by the file's own variables", "condition"),
        ]
        if unset := self._variables.unset:
            notes.append(f"The variable {shown(min(unset))} is not set, so it was taken as empty.")
        return self._graph.finish(notes)

    def _is_condition(self, number: int, text: str) -> bool:
        if text == "endif":
            del self._branches[-1:]
            return True
        if not (condition := _CONDITION.fullmatch(text)):
            return False
        otherwise, negated, test, operands = condition.groups()
        if not otherwise or not self._branches:
            self._branches.append([False, False])
            limits.check_nesting(len(self._branches))
            self._conditions.add(number, text)
        holds = test is None or self._variables.holds(test, operands) != bool(negated)
        was_taken = self._branches[-1][1]
        self._branches[-1] = [holds and not was_taken, holds or was_taken]
        return True

    def _rule(self, number: int, text: str, is_indented: bool) -> None:
        if is_indented and self._in_rule and not re.match(r"[^\s:]+ *:(\s|$)", text):
            return  # a recipe whose tab became blanks when it was pasted
        text = text.partition(";")[0]
        if re.match(r"[^:=]++::?\s*+(?:\w++\s++)?[\w.-]++\s*+[:+?!]*+=", text):
            return  # a variable for one target
        parts = _COLON.split(text if self._is_database else self._variables.expand(text), 2)
        if len(parts) == 1:
            if parts[0].strip():
                raise GraphFormatError(f"Line {number:,} ({shown(text)}) is not a Make rule.")
            return
        is_no_target, self._is_no_target, self._in_rule = self._is_no_target, False, True
        targets, needs = _words(parts[0]), _words(parts[-1].replace("|", " "))
        if is_no_target or all(map(_SPECIAL.fullmatch, targets)):
            return
        if any("%" in target for target in targets):
            if not self._is_database:
                self._patterns.add(number, text)
            return
        tails = [self._graph.node(target) for target in targets]
        if len(parts) == 2:
            self._graph.join(tails, [self._graph.node(need) for need in needs], False)
            return
        self._graph.spend(len(targets) * len(parts[-1]))
        for tail, target in zip(tails, targets, strict=True):  # targets: pattern: prerequisites
            own = [substituted(parts[1].strip(), need, target) for need in needs]
            self._graph.join([tail], [self._graph.node(need) for need in own], False)


def _words(text: str) -> list[str]:
    words = [word for word in _WORD.findall(text) if word != ".WAIT"]
    return [re.sub(r"\\([ \t#:])", r"\1", word) for word in words] if "\\" in text else words

"""Small pieces of the sentences in notes and errors."""

from collections.abc import Sequence
from dataclasses import dataclass


def shown(text: object, longest: int = 40) -> str:
    """Text from a file, quoted, on one line and cut short."""
    whole = str(text)
    return repr(whole if len(whole) <= longest else whole[: longest - 1] + "…")


def listed(texts: Sequence[object], most: int = 6) -> str:
    return ", ".join([shown(text) for text in texts[:most]] + ["…"] * (len(texts) > most))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def reason(error: BaseException) -> str:
    """A library's complaint, fit to end a sentence."""
    words = " ".join(str(error).split())[:120].rstrip(".")
    return "".join(filter(str.isprintable, words)) or type(error).__name__


@dataclass
class Tally:
    """How often something happened, and where it first did."""

    count: int = 0
    line: int = 0
    example: str = ""

    def add(self, line: int, example: str) -> None:
        if not self.count:
            self.line, self.example = line, example
        self.count += 1

    def notes(self, sentence: str, noun: str = "line") -> list[str]:
        """`sentence` with the count in place of {}, and the first case; or nothing."""
        if not self.count:
            return []
        first = "first " * (self.count > 1)
        where = f"{first}{shown(self.example)} on line {self.line:,}"
        return [f"{sentence.format(counted(self.count, noun))} ({where})."]

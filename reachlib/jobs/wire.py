"""What passes between a job and its parent: a pickled request down, and lines of JSON up."""

import base64
import io
import json
import pickle
from typing import IO, Any

from reachlib.core.graph import Graph, adjacency_of, names_of
from reachlib.core.names import Names

_parent: IO[str] | None = None  # set in a worker only


def connect(stream: IO[str]) -> None:
    global _parent
    _parent = stream


def send(**message: Any) -> None:
    if _parent is not None:
        _parent.write(json.dumps(message) + "\n")
        _parent.flush()


def report(**facts: Any) -> None:
    """Hand facts that JSON can hold to the parent's `on_progress`. Outside a job, do nothing."""
    send(progress=facts)


def restart_clock(seconds: float | None = None) -> None:
    """Start the job's time budget afresh, or allow `seconds` for a step that it does not cover."""
    send(clock=seconds)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A graph travels without its cached tables of names, which outweigh it."""
        if isinstance(value, Graph):
            return Graph, (Names(names_of(value).stored), adjacency_of(value), value.notes)
        return NotImplemented


def dumps(value: Any) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer, pickle.HIGHEST_PROTOCOL).dump(value)
    return buffer.getvalue()


def to_text(value: Any) -> str:
    return base64.b64encode(dumps(value)).decode("ascii")


def from_text(text: str) -> Any:
    return pickle.loads(base64.b64decode(text))

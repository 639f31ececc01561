"""What the three builders share: running a step, and checking a numeric option."""

from collections.abc import Callable
from numbers import Integral
from typing import Any, TypeVar

from reachlib.core.errors import OptionError
from reachlib.core.kernel import run
from reachlib.core.trace import Trace

Result = TypeVar("Result")

LARGEST_CAP = 400_000_000  # keeps every position in a list of pairs or entries within 32 bits


def run_step(
    step: Callable[..., Result], *arguments: Any, trace: Trace | None, work: int
) -> Result:
    """Interpret a kernel if there is a trace to report to, and otherwise run it at full speed."""
    if trace is not None:
        return step(*arguments, trace)
    return run(step, *arguments, None, work=work)


def whole_number(option: str, value: Any) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool):
        if 0 <= int(value) <= LARGEST_CAP:
            return int(value)
    raise OptionError(f"{option} must be a whole number from 0 to {LARGEST_CAP:,}, not {value!r}.")

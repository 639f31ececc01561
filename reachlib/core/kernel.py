"""One source, two ways to run it.

A *kernel* is a plain Python function over NumPy arrays. Called directly it runs in the
interpreter, and reports its steps if it is given a `Trace`. Called through `run` it is compiled
by Numba, which drops every `if trace is not None:` branch. Within a `job`, `run` takes whichever
of the two is expected to finish sooner (see `costs`).
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from functools import partial, wraps
from typing import TYPE_CHECKING, Any, TypeVar

from reachlib.core.costs import NeedsMachineCode, account_of

if TYPE_CHECKING:
    from reachlib.core.trace import Trace  # which would load NumPy for `reachlib --help`

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

# Up to this much work (roughly nodes + edges), no kernel keeps the interpreter busy for long.
SMALL_WORK = 1000

KERNELS: dict[Callable[..., Any], bool] = {}  # every kernel -> whether it is an inner kernel

_machine_code: dict[tuple[Callable[..., Any], ...], Callable[..., Any]] = {}
_compiles: ContextVar[bool | None] = ContextVar("compiles", default=None)  # None: by the work
_in_job = ContextVar("in_job", default=False)
_passes = ContextVar("passes", default=1.0)
_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def kernel(function: Function) -> Function:
    """Mark a function as fit to be compiled, and to be called from other kernels."""
    KERNELS[function] = False
    return function


def inner_kernel(function: Function) -> Function:
    """Mark a kernel that is called in hot loops, and neither makes nor returns an array.

    It is compiled into its callers without reference counting, which would cost more than its
    own work.
    """
    KERNELS[function] = True
    return function


def interpreted_as(shortcut: Callable[..., Any]) -> Callable[[Function], Function]:
    """Spare the interpreter a step that only the compiler makes cheap. The results must agree."""

    def mark(function: Any) -> Any:
        return wraps(function)(shortcut)

    return mark


def compiled(function: Callable[..., Result], *using: Callable[..., Any]) -> Callable[..., Result]:
    """The machine code of a kernel. The kernels in `using` become its first arguments."""
    key = (function, *using)
    if key not in _machine_code:
        _machine_code[key] = new_dispatcher(function, using)
    return _machine_code[key]


def new_dispatcher(function: Callable[..., Any], using: tuple[Callable[..., Any], ...]) -> Any:
    """Numba's handle on a kernel, for a caller that sets options of its own."""
    from reachlib.core.compiler import compile_kernel  # importing Numba takes a while

    return compile_kernel(function, using, KERNELS, _announce)


def runnable(
    function: Callable[..., Result], *using: Callable[..., Any], work: int
) -> Callable[..., Result]:
    """A kernel in the form that finishes `work` sooner: as it stands, or compiled."""
    return interpreted(function, *using, work=work) or compiled(function, *using)


def interpreted(
    function: Callable[..., Result], *using: Callable[..., Any], work: int
) -> Callable[..., Result] | None:
    """The kernel as it stands, or None if its machine code is the better choice."""
    key, compiles, plain = (function, *using), _compiles.get(), partial(function, *using)
    if compiles is not None:
        return None if compiles else plain
    if key in _machine_code:
        return None
    if not _in_job.get():  # nothing could start it again, so it must be sure to end soon
        return plain if work <= SMALL_WORK else None
    account = account_of(key, KERNELS)
    if account.is_due(work, _passes.get()):
        return None
    return partial(account.interpret, plain, work > SMALL_WORK)


def job(*, passes: float) -> Callable[[Function], Function]:
    """Mark a function whose kernels may begin in the interpreter, however large the graph.

    If one proves too slow there, the function is called again and finds it compiled. So it must
    leave its arguments as they were. `passes` is as for `expecting`.
    """

    def mark(function: Any) -> Any:
        @wraps(function)
        def whole_job(*arguments: Any, **options: Any) -> Any:
            if _compiles.get() is not None:
                return function(*arguments, **options)
            with expecting(passes), _setting(_in_job, True):
                while True:
                    with suppress(NeedsMachineCode):
                        return function(*arguments, **options)

        return whole_job

    return mark


def expecting(passes: float) -> AbstractContextManager[None]:
    """Say that all the kernels inside will cost about so many plain passes over the graph.

    A short kernel is then compiled at once if the rest will need the compiler anyway.
    """
    return _setting(_passes, max(passes, _passes.get()))


def run(
    function: Callable[..., Result], *arguments: Any, work: int, trace: "Trace | None" = None
) -> Result:
    """Run a kernel: in the interpreter if there is a trace, and otherwise as `runnable` says."""
    if trace is not None:
        return function(*arguments, trace=trace)
    return runnable(function, work=work)(*arguments)


@contextmanager
def _setting(variable: ContextVar[Any], value: object) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def always_compiled() -> AbstractContextManager[None]:
    """Compile even for small graphs, as timings must."""
    return _setting(_compiles, True)


def never_compiled() -> AbstractContextManager[None]:
    """Interpret whatever the work, so that a lesson never waits for the compiler."""
    return _setting(_compiles, False)


def on_compile(listener: Callable[[str], None]) -> AbstractContextManager[None]:
    """Tell `listener` the name of each kernel that is about to be compiled rather than loaded."""
    return _setting(_listener, listener)


def _announce(name: str) -> None:
    listener = _listener.get()
    if listener is not None:
        listener(name)

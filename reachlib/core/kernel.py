"""One source, two ways to run it.

A *kernel* is a plain Python function over NumPy arrays. Called directly it runs in the
interpreter, and reports its steps if it is given a `Trace`. Called through `run` it is compiled
by Numba, which drops every `if trace is not None:` branch.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from reachlib.core.trace import Trace

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

# Up to this much work (roughly nodes + edges), the interpreter is done before the compiler starts.
SMALL_WORK = 1000

KERNELS: dict[Callable[..., Any], bool] = {}  # every kernel -> whether it is an inner kernel

_machine_code: dict[tuple[Callable[..., Any], ...], Callable[..., Any]] = {}
_compiles: ContextVar[bool | None] = ContextVar("compiles", default=None)  # None: by the work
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
    compiles = _compiles.get()
    if compiles is None:
        compiles = work > SMALL_WORK or (function, *using) in _machine_code
    return compiled(function, *using) if compiles else partial(function, *using)


def run(
    function: Callable[..., Result], *arguments: Any, work: int, trace: Trace | None = None
) -> Result:
    """Run a kernel: compiled, unless `work` is small or there is a trace to report to."""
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

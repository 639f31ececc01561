"""One source, two ways to run it.

A *kernel* is a plain Python function over NumPy arrays. Called directly it runs in the
interpreter, and reports its steps if it is given a `Trace`. Called through `run` it is compiled
by Numba, which drops every `if trace is not None:` branch.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

# Up to this much work (roughly nodes + edges), the interpreter is done before the compiler starts.
SMALL_WORK = 1000

KERNELS: dict[Callable[..., Any], bool] = {}  # every kernel -> whether it is an inner kernel

_machine_code: dict[tuple[Callable[..., Any], ...], Callable[..., Any]] = {}
_always_compile = ContextVar("always_compile", default=os.environ.get("REACHLIB_COMPILE") == "1")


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
        from reachlib.core.compiler import compile_kernel  # importing Numba takes a while

        _machine_code[key] = compile_kernel(function, using)
    return _machine_code[key]


def runnable(
    function: Callable[..., Result], *using: Callable[..., Any], work: int
) -> Callable[..., Result]:
    """A kernel in the form that finishes `work` sooner: as it stands, or compiled."""
    if work > SMALL_WORK or _always_compile.get() or (function, *using) in _machine_code:
        return compiled(function, *using)
    return partial(function, *using)


def run(function: Callable[..., Result], *arguments: Any, work: int) -> Result:
    """Run a kernel without a trace; compiled, unless `work` is small."""
    return runnable(function, work=work)(*arguments)


@contextmanager
def always_compiled() -> Iterator[None]:
    """Compile even for small graphs, as timings must."""
    token = _always_compile.set(True)
    try:
        yield
    finally:
        _always_compile.reset(token)


_listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def on_compile(listener: Callable[[str], None]) -> Iterator[None]:
    """Tell `listener` the name of each kernel that is about to be compiled rather than loaded."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def announce_compiling(name: str) -> None:
    """Pass the compiler's news to the current listener."""
    listener = _listener.get()
    if listener is not None:
        listener(name)

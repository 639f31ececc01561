"""Turns kernels into machine code with Numba, and keeps that code on disk."""

import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

import numba
from numba.core import event
from numba.core.runtime import rtsys
from numba.extending import overload

from reachlib.core.cache import Kernel, Shelf, can_write_in

_config: Any = numba.config
_lock = threading.Lock()
_registered: set[Kernel] = set()
_announcers: dict[Kernel, Callable[[str], None]] = {}  # entry point -> whom to tell


def compile_kernel(
    function: Kernel,
    using: tuple[Kernel, ...],
    kernels: Mapping[Kernel, bool],
    announce: Callable[[str], None],
) -> Kernel:
    """A dispatcher for `function`; it compiles, or loads from disk, at its first call.

    `kernels` says of every kernel whether it is an inner one. `announce` is told before compiling.
    """
    shelf = Shelf((function, *using), kernels)
    entry = _bind(function, using) if using else function
    with _lock:
        for step in shelf.steps - _registered:
            _register(step, inner=kernels[step])
            _registered.add(step)
        _announcers[entry] = announce
        dispatcher = numba.njit(nogil=True)(entry)
        if can_write_in(shelf.folder):
            _cache_in(dispatcher, shelf)
    return dispatcher


def _register(step: Kernel, inner: bool) -> None:
    """Let compiled code call `step`."""
    source = getattr(step, "__wrapped__", step)  # see `interpreted_as`
    options: Any = {"_nrt": not inner, "forceinline": inner}
    overload(step, jit_options=options, strict=False)(lambda *arguments, **named: source)


def _bind(function: Kernel, using: tuple[Kernel, ...]) -> Kernel:
    """Fix the first argument, since a function cannot be passed in from the interpreter."""
    (first,) = using

    def bound(*arguments: Any) -> Any:
        return function(first, *arguments)

    module = first.__module__.removeprefix("reachlib.algorithms.").replace(".", "_")
    bound.__name__ = bound.__qualname__ = f"{function.__name__}_by_{module}_{first.__name__}"
    return bound


def _cache_in(dispatcher: Any, shelf: Shelf) -> None:
    previous, _config.CACHE_DIR = _config.CACHE_DIR, str(shelf.folder)
    try:
        dispatcher.enable_caching()
    finally:
        _config.CACHE_DIR = previous
    dispatcher._cache = _ForgivingCache(dispatcher._cache, shelf)


class _ForgivingCache:
    """Numba's cache, except that a file which cannot be read or written only costs a compile."""

    def __init__(self, cache: Any, shelf: Shelf) -> None:
        self._cache = cache
        self._shelf = shelf

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            # Numba's own method first imports all that compiling needs, SciPy included, which
            # doubles the wait. Finished code calls on nothing but the runtime.
            rtsys.initialize(context)
            return self._cache._load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self._cache.flush()  # an empty index, so that the new code can be saved
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            self._cache.save_overload(signature, code)
            self._shelf.mark_stocked()


class _Announcer(event.Listener):
    """Numba raises its compile event only when the disk cache has nothing to offer."""

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        if function in _announcers:
            _announcers[function](function.__name__)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())

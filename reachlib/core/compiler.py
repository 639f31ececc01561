"""Turns kernels into machine code with Numba, and keeps that code on disk."""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
import platformdirs
from numba.core import event
from numba.extending import register_jitable

Kernel = Callable[..., Any]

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
    steps, modules = _dependencies([function, *using], kernels)
    entry = _bind(function, using) if using else function
    with _lock:
        for step in steps - _registered:
            inner = kernels[step]
            register_jitable(_nrt=not inner, forceinline=inner)(step)
            _registered.add(step)
        _announcers[entry] = announce
        dispatcher = numba.njit(nogil=True)(entry)
        folder = _cache_folder(modules)
        if folder is not None:
            _cache_in(dispatcher, folder)
    return dispatcher


def _bind(function: Kernel, using: tuple[Kernel, ...]) -> Kernel:
    """Fix the first argument, since a function cannot be passed in from the interpreter."""
    (first,) = using

    def bound(*arguments: Any) -> Any:
        return function(first, *arguments)

    module = first.__module__.removeprefix("reachlib.algorithms.").replace(".", "_")
    bound.__name__ = bound.__qualname__ = f"{function.__name__}_by_{module}_{first.__name__}"
    return bound


def _dependencies(
    roots: Iterable[Kernel], kernels: Mapping[Kernel, bool]
) -> tuple[set[Kernel], set[str]]:
    """The kernels that `roots` call, and the modules whose text can end up in their code."""
    steps = set(roots)
    modules = {__name__}
    pending = list(steps)
    while pending:
        step = pending.pop()
        modules.add(step.__module__)
        for value in _referenced(step):
            if isinstance(value, type):
                modules.add(value.__module__)
            elif callable(value) and value in kernels and value not in steps:
                steps.add(value)
                pending.append(value)
    return steps, modules


def _referenced(step: Kernel) -> list[Any]:
    """The globals that a function names, directly or as `module.name`."""
    names = _names_in(step.__code__)
    values = [step.__globals__[name] for name in names if name in step.__globals__]
    for module in [value for value in values if isinstance(value, ModuleType)]:
        if module.__name__.startswith("reachlib"):
            values += [vars(module)[name] for name in names if name in vars(module)]
    return values


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(const) for const in code.co_consts if isinstance(const, CodeType))
    return set(code.co_names).union(*inner)


def _cache_folder(modules: set[str]) -> Path | None:
    """A writable folder named after the sources and their constants, or None if there is none.

    Numba looks only at the entry point's own file, so it would keep stale code when a step in
    another file changes.
    """
    digest = hashlib.sha256(f"{numba.__version__} {_config.BOUNDSCHECK}".encode())
    for name in sorted(name for name in modules if name.startswith("reachlib")):
        module = sys.modules[name]
        constants = [item for item in vars(module).items() if isinstance(item[1], int | float)]
        digest.update(Path(str(module.__file__)).read_bytes() + repr(constants).encode())
    root = os.environ.get("REACHLIB_CACHE") or platformdirs.user_cache_dir("reachlib")
    folder = Path(root) / digest.hexdigest()[:20]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _cache_in(dispatcher: Any, folder: Path) -> None:
    previous, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
    try:
        dispatcher.enable_caching()
    finally:
        _config.CACHE_DIR = previous
    dispatcher._cache = _ForgivingCache(dispatcher._cache)


class _ForgivingCache:
    """Numba's cache, except that a file which cannot be read or written only costs a compile."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return self._cache.load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with suppress(OSError):
                self._cache.flush()  # an empty index, so that the new code can be saved
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            self._cache.save_overload(signature, code)


class _Announcer(event.Listener):
    """Numba raises its compile event only when the disk cache has nothing to offer."""

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        if function in _announcers:
            _announcers[function](function.__name__)

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", _Announcer())

"""Where a kernel's machine code is kept, and what is known of it without loading Numba."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import platformdirs

Kernel = Callable[..., Any]


class Shelf:
    """The place on disk of one kernel, bound to the kernels that it is given as arguments.

    The folder is named after every source that the kernel reaches. Numba looks only at the entry
    point's own file, so it would keep stale code when a step in another file changes.
    """

    def __init__(self, key: tuple[Kernel, ...], kernels: Mapping[Kernel, bool]) -> None:
        self.steps, modules = dependencies(key, kernels)
        self.folder = cache_root() / _digest(modules)
        name = "-".join(f"{each.__module__}.{each.__name__}" for each in key)
        self._ready = self.folder / f"{name}.ready"
        self._ledger = self.folder / f"{name}.seconds"

    def is_stocked(self) -> bool:
        return os.path.exists(self._ready)

    def mark_stocked(self) -> None:
        with suppress(OSError):
            self._ready.touch()

    def seconds_lost(self) -> float:
        """What earlier processes spent in the interpreter for want of this code."""
        try:
            return sum(map(float, self._ledger.read_bytes().split()))
        except (OSError, ValueError):
            return 0.0

    def add_loss(self, seconds: float) -> None:
        with suppress(OSError):
            self.folder.mkdir(parents=True, exist_ok=True)
            with self._ledger.open("a", encoding="ascii") as ledger:
                ledger.write(f"{seconds:.3f}\n")


def cache_root() -> Path:
    return Path(os.environ.get("REACHLIB_CACHE") or platformdirs.user_cache_dir("reachlib"))


def can_write_in(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def dependencies(
    roots: Iterable[Kernel], kernels: Mapping[Kernel, bool]
) -> tuple[set[Kernel], set[str]]:
    """The kernels that `roots` call, and the modules whose text can end up in their code."""
    steps = set(roots)
    modules: set[str] = set()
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
    step = getattr(step, "__wrapped__", step)  # see `interpreted_as`
    names = _names_in(step.__code__)
    values = [step.__globals__[name] for name in names if name in step.__globals__]
    for module in [value for value in values if isinstance(value, ModuleType)]:
        if module.__name__.startswith("reachlib"):
            values += [vars(module)[name] for name in names if name in vars(module)]
    return values


def _names_in(code: CodeType) -> set[str]:
    inner = (_names_in(const) for const in code.co_consts if isinstance(const, CodeType))
    return set(code.co_names).union(*inner)


def _digest(modules: set[str]) -> str:
    """Of the sources and their constants, and of all else for which Numba would compile anew."""
    numba = find_spec("numba")
    installed = numba and numba.origin and os.stat(numba.origin).st_mtime
    setting = sys.version, installed, __file__, os.environ.get("NUMBA_BOUNDSCHECK")
    digest = hashlib.sha256(repr(setting).encode())
    digest.update(Path(__file__).with_name("compiler.py").read_bytes())
    for name in sorted(name for name in modules if name.startswith("reachlib")):
        module = sys.modules[name]
        constants = [item for item in vars(module).items() if isinstance(item[1], int | float)]
        digest.update(Path(str(module.__file__)).read_bytes() + repr(constants).encode())
    return digest.hexdigest()[:20]

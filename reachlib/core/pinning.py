"""Calling a kernel in a few dozen nanoseconds, by handing it all its arrays as one address.

An ordinary call works out the type of every array and unpacks it, which takes a hundred times as
long as a query. Here the arrays are unpacked once, into a record that the kernel reads in place.
Like `compiler`, this module loads Numba, so import it only when it is needed.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core import types
from numba.core.registry import cpu_target
from numba.extending import NativeValue, models, register_model, unbox

from reachlib.core.kernel import inner_kernel, new_dispatcher


class _Address(types.CPointer):
    """A typed pointer that Python passes as a plain integer."""

    def __init__(self, pointee: Any) -> None:
        super().__init__(pointee)
        self.name = f"address of {pointee}"


register_model(_Address)(models.PointerModel)


@unbox(_Address)
def _unbox_address(kind: Any, integer: Any, context: Any) -> NativeValue:
    pointer = context.pyapi.long_as_voidptr(integer)
    return NativeValue(context.builder.bitcast(pointer, context.context.get_value_type(kind)))


class Pinned:
    """A value in machine form. `address` is good for as long as this object lives."""

    def __init__(self, value: Any) -> None:
        self._value = value  # the record points into its arrays
        kind = numba.typeof(value)
        self._pointer = _Address(kind)
        machine = cpu_target.target_context
        self._record = np.empty(machine.get_abi_sizeof(machine.get_data_type(kind)) // 8 + 1, "u8")
        self.address = self._record.ctypes.data
        _entry_point(_store, (), (self._pointer, kind))(self.address, value)

    def pair_function(self, function: Callable[..., Any], using: Callable[..., Any]) -> Any:
        """The kernel `function(using, cell, a, b)`, to be called with one tuple (address, a, b).

        The kernel finds the value in `cell[0]`. It keeps the interpreter lock, so calls from
        several threads take turns and may share scratch space.
        """
        arguments = types.StarArgTuple([self._pointer, types.int64, types.int64])
        return _entry_point(function, (using,), (arguments,))


_dispatchers: dict[tuple[Callable[..., Any], ...], Any] = {}


def _entry_point(function: Any, using: tuple[Any, ...], signature: tuple[Any, ...]) -> Any:
    """The bare machine code, which checks no types and counts no references."""
    key = (function, *using)
    if key not in _dispatchers:
        dispatcher = new_dispatcher(function, using)
        dispatcher.targetoptions.update(nogil=False, _nrt=False)
        _dispatchers.setdefault(key, dispatcher)
    return _dispatchers[key].compile(signature)


@inner_kernel
def _store(cell: Any, value: Any) -> None:
    cell[0] = value

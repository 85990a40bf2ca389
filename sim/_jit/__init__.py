"""How kernels are declared, compiled and called."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic, register_jitable

F = TypeVar("F", bound=Callable[..., Any])

# One element of a structured array, and the array. Kernels read their fields by name.
Record = Any
Records = Any

# No flag here lets the compiler assume away NaN or reorder a sum.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz"},
    "_nrt": False,  # no reference counting, and so no allocation
    "no_cfunc_wrapper": True,
}


def record(**fields: Any) -> np.dtype:
    """A structured type whose fields read as attributes, in kernels and in Python alike."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)), align=True)


def inner(function: F) -> F:
    """Mark a function that kernels call. It may not allocate. Called from Python, it runs uncompiled."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `inner`, for a small function in a hot loop: its body is copied into each caller."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def kernel(function: F) -> F:
    """Compile an entry point on first use, and cache it. It may not allocate: pass it its work arrays."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    # The cache builds on numba's internals. Where they are not as expected, every process compiles afresh.
    with suppress(ImportError, AttributeError, TypeError):
        from sim._jit.cache import enable_cache

        if dispatcher is not function:
            enable_cache(dispatcher, function)
    return cast(F, dispatcher)


def address_of(function: Any, example: Any) -> int:
    """The address of a one-argument kernel, compiled for arguments like `example`, for `caller`."""
    signature = (numba.typeof(example),)
    function.compile(signature)
    compiled = function.overloads[signature]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def caller(example_result: Any) -> Callable[[int, Any], Any]:
    """Make `call(address, argument)` for kernels, so that only the callees a case uses are ever compiled."""
    result_type = numba.typeof(example_result)

    @intrinsic
    def call(_typing: Any, address: Any, argument: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            function_type = context.call_conv.get_function_type(result_type, (argument,))
            pointer = builder.inttoptr(values[0], function_type.as_pointer())
            convention = context.call_conv
            status, result = convention.call_function(builder, pointer, result_type, (argument,), values[1:])
            with cgutils.if_unlikely(builder, status.is_error):
                convention.return_status_propagate(builder, status)
            return result

        return result_type(types.int64, argument), generate

    return cast(Callable[[int, Any], Any], call)

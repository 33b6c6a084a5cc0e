"""What Numba lacks for the tightest loops: bare pointers, prefetching, and a way to keep a loop rolled."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core.imputils import impl_ret_borrowed

from cutnodes.solvers.jit.decorators import inline, int64
from cutnodes.solvers.jit.interpreter import stand_in
from cutnodes.solvers.jit.kernel_cache import config

# The first argument of an intrinsic is Numba's, not the caller's.
intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic

#: How many steps ahead a plain loop prefetches.
AHEAD = 16
#: A loop of fewer steps finds its data in the processor's near caches.
LONG_LOOP = 50_000

_READ, _KEEP_CLOSE, _DATA = (ir.Constant(ir.IntType(32), flag) for flag in (0, 3, 1))


@intrinsic
def bare(typing_context: Any, arrays: Any) -> Any:
    """An array as a pointer. Or a named tuple of arrays and flags, nested or not, with a pointer for each array.

    A pointer is one machine word to an array's seven, and is not tested for negative indices, so kernels that
    pass many around compile and run faster. It can be indexed and nothing more, and the caller keeps the arrays
    alive. They stay arrays if one is not contiguous, or if NUMBA_BOUNDSCHECK is on, so that every access is checked.
    """
    stays = config.BOUNDSCHECK or not _is_contiguous(arrays)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if stays:
            return impl_ret_borrowed(context, builder, arrays, arguments[0])
        return _pointers(context, builder, arrays, arguments[0])

    return (arrays if stays else _pointer_type(arrays))(arrays), generate


@intrinsic
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to load `array[index]` into the cache. An index out of bounds does no harm."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start = _pointers(context, builder, array, arguments[0])
        address = builder.gep(start, [context.cast(builder, arguments[1], index, types.intp)])
        pointer = ir.IntType(8).as_pointer()
        prototype = ir.FunctionType(ir.VoidType(), [pointer, _READ.type, _KEEP_CLOSE.type, _DATA.type])
        instruction = builder.module.declare_intrinsic("llvm.prefetch", [pointer], prototype)
        builder.call(instruction, [builder.bitcast(address, pointer), _READ, _KEEP_CLOSE, _DATA])
        return context.get_dummy_value()

    return types.none(array, index), generate


@intrinsic
def keep_rolled(typing_context: Any) -> Any:
    """Keeps LLVM from unrolling the loop around it, at no cost of its own.

    A loop over a node's few arcs would become two, and the processor would mispredict the end of each.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.asm(ir.FunctionType(ir.VoidType(), []), "", "", [], side_effect=True)
        return context.get_dummy_value()

    return types.none(), generate


stand_in(keep_rolled, lambda: None)
stand_in(bare, lambda arrays: arrays)
stand_in(prefetch, lambda array, index: None)


@inline
def later(items: np.ndarray, position: int, steps: int) -> int:
    """The item so many steps on, or the last."""
    return int64(items[min(position + steps, len(items) - 1)])


@inline
def fetch_ahead(array: np.ndarray, indices: np.ndarray, position: int) -> None:
    """In a long loop that reads `array[indices[position]]`, prefetch for a later step."""
    if len(indices) >= LONG_LOOP:
        prefetch(array, later(indices, position, AHEAD))


def _is_contiguous(kind: Any) -> bool:
    if isinstance(kind, types.BaseTuple):
        return all(map(_is_contiguous, cast(Any, kind)))
    return not isinstance(kind, types.Array) or kind.layout == "C"


def _pointer_type(kind: Any) -> Any:
    if isinstance(kind, types.Array):
        return types.CPointer(kind.dtype)
    if isinstance(kind, types.Boolean):
        return kind
    return types.BaseTuple.from_types([_pointer_type(member) for member in kind], kind.instance_class)


def _pointers(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.CPointer | types.Boolean):
        return value
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, value).data
    members = [_pointers(context, builder, member, builder.extract_value(value, at)) for at, member in enumerate(kind)]
    return context.make_tuple(builder, _pointer_type(kind), members)

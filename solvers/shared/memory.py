"""Two things that Numba lacks for kernels that wait on memory: bare pointers and prefetching."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types

from cutnodes.solvers.shared.interpreter import stand_in
from cutnodes.solvers.shared.kernel_cache import config

# The first argument of an intrinsic is Numba's, not the caller's.
intrinsic: Callable[[Any], Callable[..., Any]] = extending.intrinsic

_READ, _KEEP_CLOSE, _DATA = (ir.Constant(ir.IntType(32), flag) for flag in (0, 3, 1))


@intrinsic
def bare(typing_context: Any, arrays: Any) -> Any:
    """A named tuple of arrays, nested or not, with a pointer in place of each array.

    A pointer is one machine word to an array's seven, and is not tested for negative indices, so kernels that
    pass many around compile and run faster. It can be indexed and nothing more, and the caller keeps the arrays
    alive. With NUMBA_BOUNDSCHECK on they stay arrays, so that every access is checked.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if config.BOUNDSCHECK:
            return arguments[0]
        return _pointers(context, builder, arrays, arguments[0])

    return (arrays if config.BOUNDSCHECK else _pointer_type(arrays))(arrays), generate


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


stand_in(bare, lambda arrays: arrays)
stand_in(prefetch, lambda array, index: None)


def _pointer_type(kind: Any) -> Any:
    if isinstance(kind, types.Array):
        return types.CPointer(kind.dtype)
    return types.BaseTuple.from_types([_pointer_type(member) for member in kind], kind.instance_class)


def _pointers(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, types.CPointer):
        return value
    if isinstance(kind, types.Array):
        return context.make_array(kind)(context, builder, value).data
    members = [_pointers(context, builder, member, builder.extract_value(value, at)) for at, member in enumerate(kind)]
    return context.make_tuple(builder, _pointer_type(kind), members)

"""A clock for kernels, with which the solvers that split tell where their time goes."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from cutnodes.solvers.jit.decorators import inline

_INT, _LONG = ir.IntType(32), ir.IntType(64)


@inline
def start_laps(laps: np.ndarray) -> None:
    laps[-1] = _nanoseconds()


@inline
def lap(laps: np.ndarray, phase: int) -> None:
    """Count the time since the last lap for this phase. That takes some 30 ns."""
    now = _nanoseconds()
    laps[phase] += now - laps[-1]
    laps[-1] = now


def _nanoseconds() -> int:
    return time.monotonic_ns()


@extending.overload(_nanoseconds)
def _compiled_nanoseconds() -> Callable[[], int]:
    # Windows lacks this clock, and runs no studies.
    read: Any = _clock_gettime
    return (lambda: read()) if hasattr(time, "CLOCK_MONOTONIC") else (lambda: 0)


@extending.intrinsic
def _clock_gettime(typing_context: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        moment = cgutils.alloca_once(builder, ir.LiteralStructType([_LONG, _LONG]))
        function = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_INT, [_INT, moment.type]), "clock_gettime"
        )
        builder.call(function, [_INT(time.CLOCK_MONOTONIC), moment])
        seconds, nanoseconds = (builder.extract_value(builder.load(moment), place) for place in (0, 1))
        return builder.add(builder.mul(seconds, _LONG(10**9)), nanoseconds)

    return types.int64(), generate

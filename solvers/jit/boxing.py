"""Returning arrays and named tuples from a kernel without running any Python code.

Numba looks up their classes, and makes a named tuple, through Python functions. A signal that arrived during the
kernel has its handler run in the first of them, and Numba's wrapper does not expect an exception there: Ctrl-C then
ends in a `SystemError` or a segmentation fault. Our kernels take the classes from their table of constants instead,
so the handler runs after the call has returned. Other Numba code in the process is not affected.
"""

from functools import partial
from typing import Any

from numba import types
from numba.core.compiler import Compiler
from numba.core.pythonapi import PythonAPI


class SignalSafeCompiler(Compiler):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        context = self.state.targetctx = self.state.targetctx.subtarget()
        context.get_python_api = partial(_Wrapper, context)


class _Wrapper(PythonAPI):
    def from_native_return(self, kind: Any, value: Any, constants: Any) -> Any:
        return _Boxing(self.context, self.builder, constants).from_native_return(kind, value, constants)


class _Boxing(PythonAPI):
    def __init__(self, context: Any, builder: Any, constants: Any) -> None:
        super().__init__(context, builder)
        self.constants = constants

    def serialize_object(self, constant: object) -> Any:
        return self.constants.read_const(self.constants.add_const(constant))

    def unserialize(self, constant: Any) -> Any:
        """A borrowed reference, as the boxing of an array needs."""
        return constant

    def from_native_value(self, kind: Any, value: Any, constants: Any = None) -> Any:
        if not isinstance(kind, types.NamedTuple | types.NamedUniTuple):
            return super().from_native_value(kind, value, constants)
        members = self.tuple_new(len(kind))
        for place, member in enumerate(kind.types):
            boxed = self.from_native_value(member, self.builder.extract_value(value, place), constants)
            self.tuple_setitem(members, place, boxed)
        make, named = map(self.serialize_object, (tuple.__new__, kind.instance_class))
        made = self.call_function_objargs(make, (named, members))
        self.decref(members)
        return made

"""Every use of numba's private names and low-level extension API in compiling; tests/internals checks each one.

The functions here are ordinary Python, and each is given a second meaning for compiled code.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils, config
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_builtin, lower_getattr_generic, models, register_model, type_callable
from numpy.random import BitGenerator, Generator

Fields = TypeVar("Fields")

# Kernels allocate nothing, so numba's reference counting, which would dominate a node update, is off.
NO_REFERENCE_COUNTS = {"_nrt": False, "no_cfunc_wrapper": True}
IS_COMPILING: bool = not config.DISABLE_JIT
IS_CHECKING_BOUNDS = bool(config.BOUNDSCHECK)


class _LinkOnlyLibrary(JITCodeLibrary):
    """A kernel's code, kept only for entries to link in.

    numba would optimise each kernel with all that it calls and make machine code of the whole, again at every
    level of nesting. That was three quarters of the time to compile, for code that never runs.
    """

    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0


class _LinkOnlyCompiler(Compiler):
    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        super().__init__(typing_context, target_context, _LinkOnlyLibrary(target_context.codegen(), "kernel"), *others)


LINK_ONLY = {"no_cpython_wrapper": True, "pipeline_class": _LinkOnlyCompiler}


def stand_for(function: Any, compiled: Any) -> None:
    """Make compiled code that calls `function` call `compiled`. Python goes on calling `function` itself."""
    if IS_COMPILING:
        # The type holds only a weak reference to what it compiles.
        function._numba_type_, function._keep_alive = compiled._numba_type_, compiled


def by_reference(fields: Fields) -> Fields:
    """The same named tuple, which kernels now pass on as one pointer and read as usual.

    numba passes a tuple by value, and an array as seven words, so a call with the chain's state would copy
    hundreds of words. The pointer is into the caller's stack, so only an entry may make one.
    """
    return fields


def generator_of(bits: BitGenerator) -> Generator:
    """A generator that draws from these bits.

    One passed in from Python would take a reference that kernels, which count none, never give back.
    """
    return Generator(bits)


def wrapped(number: int) -> int:
    """The number as a signed 64-bit integer holds it. Hashes rely on this overflow, which Python lacks."""
    return (number + 2**63) % 2**64 - 2**63


class _Reference(types.Type):
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(name=f"Reference({fields})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.fields.instance_class.__name__, ()

    def field_type(self, name: str) -> Any:
        found = self.fields[self.fields.fields.index(name)]
        return _Reference(found) if isinstance(found, types.BaseNamedTuple) else found


class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.fields).get_value_type().as_pointer())


class _FieldTypes(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.field_type(name) if name in reference.fields.fields else None


def _read_field(context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.fields.fields.index(name))
    return address if isinstance(reference.field_type(name), _Reference) else builder.load(address)


def _on_stack(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return cgutils.alloca_once_value(builder, arguments[0])


def _around_bits(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    generator = cgutils.create_struct_proxy(signature.return_type)(context, builder)
    generator.bit_generator = arguments[0]
    return generator._getvalue()


def _unchanged(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return arguments[0]


def _compile_as(function: Callable[[Any], Any], result_type: Callable[[Any], Any], emit: Callable[..., Any]) -> None:
    type_callable(function)(lambda context: lambda argument: result_type(argument))
    lower_builtin(function, types.Any)(emit)


register_model(_Reference)(_Pointer)
infer_getattr(_FieldTypes)
lower_getattr_generic(_Reference)(_read_field)
_compile_as(by_reference, _Reference, _on_stack)
_compile_as(generator_of, lambda bits: types.NumPyRandomGeneratorType("NumPyRandomGeneratorType"), _around_bits)
_compile_as(wrapped, lambda number: number, _unchanged)

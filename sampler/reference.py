"""Pass a named tuple between kernels as one pointer.

numba passes a tuple by value, and an array as seven words, so a call with the chain's state would copy
hundreds of words. An entry wraps each tuple once in `by_reference`; kernels read its fields as usual.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Fields = TypeVar("Fields")


class Reference(types.Type):
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(name=f"Reference({fields})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.fields.instance_class.__name__, ()

    def field_type(self, name: str) -> Any:
        found = self.fields[self.fields.fields.index(name)]
        return Reference(found) if isinstance(found, types.BaseNamedTuple) else found


class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.fields).get_value_type().as_pointer())


class _FieldTypes(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.field_type(name) if name in reference.fields.fields else None


def _read_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.fields.fields.index(name))
    return address if isinstance(reference.field_type(name), Reference) else builder.load(address)


def _on_stack(typing_context: Any, fields: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Reference(fields)(fields), generate


register_model(Reference)(_Pointer)
infer_getattr(_FieldTypes)
lower_getattr_generic(Reference)(_read_field)
by_reference = cast(Callable[[Fields], Fields], intrinsic(_on_stack))

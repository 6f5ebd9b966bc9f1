"""Lets kernels hand each other a named tuple of arrays as one pointer.

numba would copy every field of every array at each call, some two hundred words, which is slow to compile, and slow to
run unless every call is inlined. A kernel can only read a bundle's members: it cannot make, unpack or return one.

A bundle's booleans may be *switches*. A kernel that is compiled with one off has no trace of the code behind it.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.datamodel import models
from numba.core.datamodel.registry import register_default
from numba.core.imputils import impl_ret_borrowed, lower_getattr_generic
from numba.core.pythonapi import NativeValue, unbox
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.core.typing.typeof import typeof, typeof_impl

SWITCH = "switch."
"""Begins the name of a constant that the kernel defines, and that is false if the switch is off there."""
WITH_SWITCHES: set[type] = set()


class _Bundle(types.Type):
    def __init__(self, members: Any) -> None:
        self.members = members
        super().__init__(f"Bundle({members})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:  # pyright: ignore[reportIncompatibleMethodOverride]
        return self.members.instance_class.__name__, ()

    def member(self, name: str) -> types.Type:
        member = self.members[self.members.fields.index(name)]
        return _Bundle(member) if isinstance(member, types.BaseNamedTuple) else member


def kernel_argument(bundle: type, has_switches: bool) -> None:
    if has_switches:
        WITH_SWITCHES.add(bundle)

    @typeof_impl.register(bundle)
    def _(value: tuple[Any, ...], context: object) -> _Bundle:
        return _Bundle(types.BaseTuple.from_types([typeof(member) for member in value], bundle))


@register_default(_Bundle)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, bundle: _Bundle) -> None:
        super().__init__(manager, bundle, manager.lookup(bundle.members).get_value_type().as_pointer())


@infer_getattr
class _Members(AttributeTemplate):
    key = _Bundle

    def generic_resolve(self, bundle: _Bundle, name: str) -> types.Type | None:
        return bundle.member(name) if name in bundle.members.fields else None


@unbox(_Bundle)
def _unbox(bundle: _Bundle, value: Any, c: Any) -> NativeValue:
    members = c.unbox(bundle.members, value)

    def release() -> None:
        if members.cleanup:
            members.cleanup()
        if c.context.enable_nrt:
            c.context.nrt.decref(c.builder, bundle.members, members.value)

    return NativeValue(cgutils.alloca_once_value(c.builder, members.value), members.is_error, release)


@lower_getattr_generic(_Bundle)
def _get_member(context: Any, builder: Any, bundle: _Bundle, pointer: Any, name: str) -> Any:
    index = bundle.members.fields.index(name)
    address = cgutils.gep_inbounds(builder, pointer, 0, index)
    if isinstance(bundle.members[index], types.BaseNamedTuple):
        return address
    if bundle.members[index] == types.boolean and bundle.members.instance_class in WITH_SWITCHES:
        constant = builder.module.globals.get(SWITCH + name) or ir.GlobalVariable(
            builder.module, ir.IntType(1), SWITCH + name
        )
        return builder.and_(builder.load(constant), _load(builder, address))
    return impl_ret_borrowed(context, builder, bundle.members[index], _load(builder, address))


def _load(builder: Any, address: Any) -> Any:
    """Word by word, and marked as never changing, so that LLVM drops the unused words and keeps the others at hand."""
    kind = address.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(address)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    whole = kind(ir.Undefined)
    for index in range(len(kind.elements)):  # pyright: ignore
        whole = builder.insert_value(whole, _load(builder, cgutils.gep_inbounds(builder, address, 0, index)), index)
    return whole

"""Makes numba compile a kernel of many small functions in less than half its usual time.

Left to itself, numba optimises each function, makes machine code for it, and does both again in every caller, once for
each width of integer that it is called with. It also passes a tuple of arrays as a hundred separate words. Here a part
is only translated, once, and is optimised within the kernel that it ends up in. This leans on numba's internals, which
is why pyproject.toml holds numba to one minor version.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.datamodel import models, register_default
from numba.core.registry import CPUDispatcher
from numba.core.typing.typeof import typeof, typeof_impl

OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


class KernelPart(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], as_kernel: Callable[..., Any]) -> None:
        options = {"nopython": True, "_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
        super().__init__(function, targetoptions=OPTIONS | options, pipeline_class=_Translator)
        self._as_kernel = as_kernel

    def __call__(self, *args: object) -> Any:
        return self._entry(*args)

    @cached_property
    def _entry(self) -> Callable[..., Any]:
        return self._as_kernel(self.py_func)

    def get_call_template(self, args: Sequence[types.Type], kws: dict[str, types.Type]) -> Any:
        return super().get_call_template(tuple(map(_widened, args)), kws)

    def add_overload(self, cres: Any) -> None:
        # numba finds a function's code by its entry point, and a part has none.
        name = cres.fndesc.mangled_name
        self.targetctx.insert_user_function(name, cres.fndesc, [cres.library])
        self.overloads[tuple(cres.signature.args)] = cres._replace(entry_point=name)


def _widened(argument: types.Type) -> types.Type:
    argument = types.unliteral(argument)
    return types.int64 if isinstance(argument, types.Integer) and argument.signed else argument


class _Translation(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Translator(Compiler):
    def define_pipelines(self) -> Any:
        state: Any = self.state
        state.flags.no_compile = True
        state.library = _Translation(state.targetctx.codegen(), state.func_id.func_qualname)
        return super().define_pipelines()


class _OptimisedOnce(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        manager, builder = self._codegen._module_pass_manager(loop_vectorize=False, slp_vectorize=False)
        manager.run(self._final_module, builder)


class OnePassCompiler(Compiler):
    """For kernels that count no references. numba's first pass over them serves only to drop such counting."""

    def define_pipelines(self) -> Any:
        state: Any = self.state
        state.library = _OptimisedOnce(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        return super().define_pipelines()


class _Bundle(types.NamedTuple):
    """A named tuple that is passed as one value."""


@register_default(_Bundle)
class _BundleModel(models.TupleModel):
    def get_argument_type(self) -> Any:
        return self.get_value_type()

    def as_argument(self, builder: Any, value: Any) -> Any:
        return value

    def from_argument(self, builder: Any, value: Any) -> Any:
        return value


def pass_whole(bundle: type) -> None:
    typeof_impl.register(bundle)(lambda value, _: _Bundle([typeof(member) for member in value], bundle))

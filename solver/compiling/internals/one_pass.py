"""Makes numba compile a kernel of many small functions in less than half its usual time.

Left to itself, numba optimises each function, makes machine code for it, and does both again in every caller, once for
each width of integer that it is called with. Here a part is only translated, once, and is optimised within the kernel
that it ends up in.
"""

from collections.abc import Callable, Collection
from functools import cached_property
from typing import Any

from llvmlite.binding import Linkage, create_pass_builder, create_pipeline_tuning_options, parse_assembly
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

from .bundles import SWITCH

OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINING_THRESHOLD = 700


class KernelPart(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], as_kernel: Callable[..., Any]) -> None:
        options = {"nopython": True, "_nrt": False, "no_cpython_wrapper": True}
        super().__init__(function, targetoptions=OPTIONS | options, pipeline_class=_Translator)
        self._as_kernel = as_kernel

    def __call__(self, *args: object) -> Any:  # pyright: ignore[reportIncompatibleMethodOverride]
        return self._entry(*args)

    @cached_property
    def _entry(self) -> Callable[..., Any]:
        return self._as_kernel(self.py_func)

    def get_call_template(self, args: Any, kws: Any) -> Any:
        return super().get_call_template(tuple(map(_widened, args)), kws)

    def add_overload(self, cres: Any) -> None:
        # numba finds a function's code by its entry point, and a part has none.
        name = cres.fndesc.mangled_name
        self.targetctx.insert_user_function(name, cres.fndesc, [cres.library])
        self.overloads[tuple(cres.signature.args)] = cres._replace(entry_point=name)


def _widened(argument: types.Type) -> types.Type:
    argument = types.unliteral(argument)
    return types.int64 if isinstance(argument, types.Integer) and argument != types.uint64 else argument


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
    switched_off: Collection[str] = ()

    def _optimize_final_module(self) -> None:
        module = self._final_module
        switches = [constant.name for constant in module.global_variables if constant.name.startswith(SWITCH)]
        values = {name: int(name.removeprefix(SWITCH) not in self.switched_off) for name in switches}
        module.link_in(parse_assembly("\n".join(f'@"{name}" = constant i1 {on}' for name, on in values.items())))
        # Each kernel has its parts to itself, since they differ with its switches.
        for symbol in (*module.functions, *map(module.get_global_variable, switches)):
            if symbol.linkage == Linkage.linkonce_odr or symbol.name in values:
                symbol.linkage = Linkage.internal
        tuning = create_pipeline_tuning_options(speed_level=3)
        tuning.loop_vectorization = tuning.slp_vectorization = tuning.loop_unrolling = False  # Ours chase pointers.
        tuning.inlining_threshold = INLINING_THRESHOLD
        builder = create_pass_builder(self._codegen._tm, tuning)
        builder.getModulePassManager().run(module, builder)


def one_pass_compiler(switched_off: Collection[str]) -> type[Compiler]:
    """For kernels that count no references. numba's first pass over them serves only to drop such counting."""

    class OnePass(Compiler):
        def define_pipelines(self) -> Any:
            state: Any = self.state
            state.library = _OptimisedOnce(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.switched_off = switched_off
            state.library.enable_object_caching()
            return super().define_pipelines()

    return OnePass

"""Spares numba the work that a kernel's parts do not need, which would be a third of a first start.

Numba optimises each part and makes machine code of it, and does both again inside everything that calls it. No part is
ever run on its own, so here that is done once, for the whole kernel.

This builds on private parts of numba. Where those have changed, `compiling` falls back to numba's own way.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite.binding import Linkage
from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_RELIED_ON = (
    (JITCodeLibrary, "_optimize_functions"),
    (JITCodeLibrary, "_optimize_final_module"),
    (JITCodeLibrary, "_finalize_final_module"),
    (JITCodeLibrary, "_finalize_dynamic_globals"),
    (JITCodeLibrary, "_get_module_for_linking"),
    (JITCodeLibrary, "_ensure_finalized"),
    (types.BaseFunction, "get_call_type"),
)
# Numba's steps for what no kernel has: `with`, inner functions, `raise`, `literally` and arithmetic on whole arrays.
_IDLE_STEPS = {
    "WithLifting",
    "InlineClosureLikes",
    "RewriteDynamicRaises",
    "MakeFunctionToJitFunction",
    "InlineInlinables",
    "FindLiterallyCalls",
    "LiteralUnroll",
    "LiteralPropagationSubPipelinePass",
    "NopythonRewrites",
}
_PLAIN_TYPES = types.Number, types.Boolean, types.Array, types.BaseTuple


class _WithoutEnvironments:
    """Numba's code generator, for code that touches no Python objects and has no place in memory."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)

    def set_env(self, name: str, environment: Any) -> None:
        pass


class _InlinedCode(JITCodeLibrary):
    """It is optimised before it is linked: a loop left in it would keep vector instructions from its caller."""

    def _optimize_functions(self, ll_module: Any) -> None:
        """A first round, which a part does as well without."""
        ll_module.data_layout = self._codegen._data_layout

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """Numba would mark a copy."""
        self._ensure_finalized()
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage == Linkage.external:
                function.linkage = Linkage.linkonce_odr
        return self._final_module

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0  # as for any function that Python cannot call


class _PartCode(_InlinedCode):
    """It stays as numba wrote it, until its kernel is optimised."""

    def _optimize_final_module(self) -> None:
        pass


@contextmanager
def _remembering_operators() -> Iterator[None]:
    """For each `+` or `[]`, numba would try every meaning that it knows, several times over.

    It compiles under a lock, so no other thread meets the change.
    """
    functions: Any = types.BaseFunction
    look_up, signatures = functions.get_call_type, {}

    def recall(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
        is_operator = getattr(function.typing_key, "__module__", None) == "_operator"
        if keywords or not is_operator or not all(isinstance(kind, _PLAIN_TYPES) for kind in arguments):
            return look_up(function, context, arguments, keywords)
        key = function, *arguments
        if key not in signatures:
            signatures[key] = look_up(function, context, arguments, keywords)
        return signatures[key]

    functions.get_call_type = recall
    try:
        yield
    finally:
        functions.get_call_type = look_up


class _LeanCompiler(Compiler):
    def define_pipelines(self) -> Any:
        pipelines = super().define_pipelines()
        for pipeline in pipelines:
            pipeline.passes = [(step, text) for step, text in pipeline.passes if step.__name__ not in _IDLE_STEPS]
            pipeline.finalize()
        return pipelines


class KernelCompiler(_LeanCompiler):
    def compile_extra(self, func: Any) -> Any:
        with _remembering_operators():
            return super().compile_extra(func)


class PartCompiler(_LeanCompiler):
    def compile_extra(self, func: Any) -> Any:
        code = _InlinedCode if self.state.flags.forceinline else _PartCode
        self.state.library = code(_WithoutEnvironments(self.state.targetctx.codegen()), func.__qualname__)
        return super().compile_extra(func)


def compilers() -> tuple[type[Compiler], type[Compiler]]:
    """For kernels and for parts. Raises AttributeError if a part of numba that they rely on is gone."""
    for owner, name in _RELIED_ON:
        getattr(owner, name)
    return KernelCompiler, PartCompiler

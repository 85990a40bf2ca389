"""A compiled copy of the closures whose constants can be changed between calls.

numba freezes a module's constants into its machine code. Here the closures' source is compiled again, with
each named constant read from an array instead.
"""

import ast
import inspect
from collections.abc import Mapping, Sequence

import numba
import numpy as np
from numba.extending import intrinsic

from sim._jit import inner
from sim.flow.conditions import Flow
from sim.flow.two_fluid import (
    balance,
    blend,
    interface,
    level,
    mechanistic,
    mixed,
    patterns,
    separated,
    terms,
)

MODULES = (terms, interface, separated, mixed, blend, level, patterns, balance, mechanistic)

_LOOP = """
@numba.njit(error_model="numpy")
def evaluate(flows, found):
    for row in range(len(flows)):
        f = flows[row]
        flow = Flow(f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8], f[9], f[10])
        answer = mechanistic(flow)
        section, media = section_and_media(flow)
        bridging = slug_transition_holdup(section, media, flow.vsl + flow.vsg) - first_slugs(flow.sine)
        found[0, row] = answer.holdup
        found[1, row] = (answer.friction + answer.gravity) / (1.0 - answer.kinetic)
        found[2, row] = answer.pattern
        found[3, row] = answer.holdup - bridging
"""
HOLDUP, GRADIENT, PATTERN, BRIDGED = range(4)


@intrinsic
def _load(_typing, address):
    def generate(context, builder, _signature, values):
        pointer = context.get_value_type(numba.float64).as_pointer()
        return builder.load(builder.inttoptr(values[0], pointer))

    return numba.float64(numba.int64), generate


class _Rewriter(ast.NodeTransformer):
    """Joins the modules into one namespace, and turns each use of a constant into a load."""

    def __init__(self, addresses: Mapping[str, int]) -> None:
        self._addresses = addresses

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        return None if node.module in {module.__name__ for module in MODULES} else node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.decorator_list = [ast.Name("inner", ast.Load())]
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in self._addresses and isinstance(node.ctx, ast.Load):
            return ast.parse(f"_load({self._addresses[node.id]})", mode="eval").body
        return node


class Closures:
    """`values` holds the named constants, which start as they are in the source."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        source = {name: value for module in MODULES for name, value in vars(module).items()}
        self.values = np.array([source[name] for name in names], float)
        rewriter = _Rewriter({name: self.values.ctypes.data + 8 * place for place, name in enumerate(names)})
        space = {"__name__": __name__, "numba": numba, "_load": _load, "inner": inner}
        for module in MODULES:
            tree = ast.fix_missing_locations(rewriter.visit(ast.parse(inspect.getsource(module))))
            exec(compile(tree, inspect.getfile(module), "exec"), space)
        exec(_LOOP, space)
        self._evaluate = space["evaluate"]

    def __call__(self, flows: np.ndarray) -> np.ndarray:
        """For rows of `Flow`'s fields: holdup, gradient, pattern, and holdup past the first slugs."""
        assert flows.shape[1] == len(Flow._fields)
        found = np.empty((4, len(flows)))
        self._evaluate(flows, found)
        return found

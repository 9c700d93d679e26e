"""rdflib's evaluator of the SPARQL algebra, made to ask us for each operand.

Its only hook is shared by the whole process, so we load a second instance of its module. Should a
later rdflib work otherwise, a query raises `unsupported()` and gives no wrong answer.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib.util import find_spec, module_from_spec
from types import MethodType
from typing import Any

import rdflib
from rdflib.plugins.sparql.parserutils import CompValue, Expr

from owlreason.errors import OwlReasonError

Evaluate = Callable[[Any, CompValue], Any]
"""From a query context and a part of the algebra to its solutions."""


class Operators:
    """rdflib's operators. They leave their operands to `evaluate`."""

    def __init__(self, evaluate: Evaluate) -> None:
        spec = find_spec("rdflib.plugins.sparql.evaluate")
        if spec is None or spec.loader is None:
            raise unsupported()
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        try:
            self.any_part: Evaluate = module.evalPart
            self.lazy_join: Evaluate = module.evalLazyJoin
            self.values: Evaluate = module.evalValues
        except AttributeError:
            raise unsupported() from None
        vars(module).update(evalPart=evaluate, CUSTOM_EVALS={})


def unsupported() -> OwlReasonError:
    return OwlReasonError(
        f"the SPARQL evaluator of rdflib {rdflib.__version__} is not supported;"
        " query a graph that owlreason.expand has expanded instead"
    )


def own_copy(node: Any, exists: Callable[[Expr, Any], Any]) -> Any:
    """A copy of the algebra in which EXISTS calls `exists`. Evaluation writes to it."""
    if isinstance(node, list):
        return [own_copy(item, exists) for item in node]
    if not isinstance(node, CompValue):
        return node
    copy: Any = type(node)(node.name)
    vars(copy).update(vars(node))
    for key, value in dict.items(node):
        copy[key] = own_copy(value, exists)
    if node.name in ("Builtin_EXISTS", "Builtin_NOTEXISTS"):
        copy.graph, copy._evalfn = own_copy(node.graph, exists), MethodType(exists, copy)
    elif isinstance(node, Expr) and node._evalfn is not None:
        copy._evalfn = MethodType(node._evalfn.__func__, copy)
    return copy

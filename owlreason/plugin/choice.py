"""Which processor the caller of `Graph.query` chose.

rdflib offers each query to the store first, and does not pass that choice on. Yet the store must
answer a plain query and decline one for `processor="owlreason"`, whose answers differ.
"""

from __future__ import annotations

import inspect

from rdflib import Graph


def chosen_processor() -> object:
    """The argument of the nearest call of `Graph.query`; None if it cannot be seen.

    The store then declines, which costs speed only: rdflib runs the chosen processor itself.
    """
    code = getattr(inspect.unwrap(Graph.query), "__code__", None)
    frame = inspect.currentframe()
    while frame is not None and frame.f_code is not code:
        frame = frame.f_back
    return None if frame is None else frame.f_locals.get("processor")

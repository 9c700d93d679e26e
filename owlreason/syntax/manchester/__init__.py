"""Documents in OWL 2 Manchester syntax."""

from owlreason.syntax.manchester.reader import read
from owlreason.syntax.manchester.writer import write

__all__ = ["read", "write"]

"""OWL 2 Functional syntax."""

from owlreason.syntax.functional.reader import read
from owlreason.syntax.functional.writer import write

__all__ = ["read", "write"]

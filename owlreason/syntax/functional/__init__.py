"""OWL 2 Functional syntax."""

from owlreason.syntax.functional.reader import read

__all__ = ["read"]

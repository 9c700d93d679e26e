"""The OWL 2 XML serialisation."""

from owlreason.syntax.owlxml.reader import read
from owlreason.syntax.owlxml.writer import write

__all__ = ["read", "write"]

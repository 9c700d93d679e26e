"""For a source tree that is not installed, where the entry points are missing."""

from __future__ import annotations

from rdflib import plugin
from rdflib.query import Processor
from rdflib.store import Store


def register() -> None:
    plugin.register("OWLReason", Store, "owlreason.plugin.store", "OWLReasonStore")
    plugin.register("owlreason", Processor, "owlreason.plugin.processor", "OWLReasonProcessor")

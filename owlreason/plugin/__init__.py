"""Hooks into rdflib and owlrl."""

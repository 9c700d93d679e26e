"""Seeded generators of ontologies."""

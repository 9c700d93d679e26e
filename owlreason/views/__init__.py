"""Asserted and inferred triples, looked up by pattern: what the store and SPARQL both see."""

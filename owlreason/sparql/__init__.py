"""SPARQL over entailments: rdflib evaluates the algebra, and we answer the graph patterns."""

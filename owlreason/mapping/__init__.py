"""RDF triples to axioms and back."""

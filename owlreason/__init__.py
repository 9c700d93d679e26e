"""An OWL 2 DL reasoner for rdflib graphs."""

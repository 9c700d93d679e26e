"""OWL 2 QL query rewriting: the ontology is compiled into the query, and the data stays put."""

"""Which description logic, and which OWL 2 profiles, an ontology is in."""

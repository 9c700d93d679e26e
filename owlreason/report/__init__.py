"""An ontology and what follows from it, as an HTML page or a Graphviz drawing."""

"""Inferences as triples: which ones there are (`kinds`), and adding them to a graph (`adding`)."""

"""Compares our answers on random ontologies with the peers', or with our own other answers."""

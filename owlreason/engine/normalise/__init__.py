"""From axioms to rules over integers."""

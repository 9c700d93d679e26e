"""Translation of axioms into first-order logic with equality."""

"""Each reasoning question, as a strategy over the engine."""

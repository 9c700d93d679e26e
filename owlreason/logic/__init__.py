"""Logic without the engine: profiles, finite models, first-order formulas, query rewriting."""

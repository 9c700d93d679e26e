"""Why a statement follows, why it does not, and how the tableau finds out."""

"""The reasoning engine. Past `normalise` there are only integers."""

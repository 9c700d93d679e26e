"""The SROIQ(D) tableau, which decides whatever saturation leaves open."""

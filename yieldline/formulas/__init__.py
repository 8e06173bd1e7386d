"""Use a generated module: find it, evaluate it with units, or compile it."""

"""The parametric minimiser."""

"""Printers of a program, in Python: for arrays, for single numbers and for Numba."""

"""A second road from a declaration to its load, in floating point, that judges the emitted module.

It reads the declaration's records, and imports nothing that sets up or minimises a work equation.
"""

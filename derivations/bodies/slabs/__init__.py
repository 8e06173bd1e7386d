"""Slabs: from panels to their rotations, yield lines and work."""

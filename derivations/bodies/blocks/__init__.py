"""Rigid blocks, spirals and fans, in the plane or in space."""

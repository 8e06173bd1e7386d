"""Numerical bounds for a slab without panels, and a declaration of the pattern that is found."""

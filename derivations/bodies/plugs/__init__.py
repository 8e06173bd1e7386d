"""Surfaces of revolution whose shape is the unknown, by the calculus of variations."""

"""Stress fields: equilibrium, safety, and the problem that they pose."""

"""Comparison of a derivation with printed equations."""

"""Appendices, and reports that compare printed equations with derivations."""

"""Inequalities: proving them and putting them plainly."""

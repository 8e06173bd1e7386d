"""The catalogue: one declaration in each file."""

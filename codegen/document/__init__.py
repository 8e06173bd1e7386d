"""A derivation as typed sections and equations. It knows no format."""

"""The records that a declaration is made of."""

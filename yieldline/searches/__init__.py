"""`find` and `reinforce`: numerical work on a slab that has no panels."""

"""Each kind of body, read from a declaration and brought down to terms of work."""

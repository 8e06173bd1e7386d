"""A result in as few signs as a textbook would take. The module computes the plain forms."""

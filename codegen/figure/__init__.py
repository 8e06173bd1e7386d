"""A figure of the mechanism at its optimum, drawn from the declaration alone."""

"""From a declaration to its work equation."""

"""From a declaration to a derivation that the second opinion has confirmed, and to its files."""

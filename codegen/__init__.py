"""From a derivation to a Python module, LaTeX and terminal text."""

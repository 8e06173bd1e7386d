"""A derivation as a section of a thesis or a report, in LaTeX."""

"""One formula, spelled for people: in Unicode or in LaTeX."""

"""An appendix as HTML: a page with a calculator, or the source of a Word file."""

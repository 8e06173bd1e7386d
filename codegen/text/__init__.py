"""Printers of a document, for the terminal and in Markdown."""

"""A result as inputs, checks, assignments and regimes. It knows no language."""

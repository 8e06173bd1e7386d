"""Units of measure, and bringing inputs into one consistent set."""

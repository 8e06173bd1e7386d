"""Where each public name lives."""

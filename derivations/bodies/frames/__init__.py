"""Plane frames and continuous beams that fail by plastic hinges."""

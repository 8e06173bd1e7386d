"""Geometry on symbolic points, which all kinds of body share."""

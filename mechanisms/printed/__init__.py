"""The equations that the papers print, one file for each mechanism."""

"""Takes what is not data off each grid, and writes the raw tables."""

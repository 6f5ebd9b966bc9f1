"""A header and its cells as text, which every format is read into."""

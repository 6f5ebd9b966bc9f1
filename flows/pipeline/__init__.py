"""The steps that the flows share, and their order."""

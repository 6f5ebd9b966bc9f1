"""The result tables that are made in Python."""

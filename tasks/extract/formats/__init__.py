"""Reads one file, in whatever format, into a grid."""

"""Reads the raw text as numbers, times, flags and ids."""

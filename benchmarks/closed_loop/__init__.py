"""Plays weeks of a synthetic plant that is replanned each morning, and measures what really happened."""

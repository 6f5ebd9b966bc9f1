"""Snapshots that wireplan writes itself: synthetic plants and the template."""

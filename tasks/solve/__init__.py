"""Frames the derived tables as arrays, calls the solvers and turns their plans back into tables."""

"""The tables whose rows are mended or left out rather than refused, one module for each."""

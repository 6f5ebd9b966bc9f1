"""The published method (Zümbülcü 2010, chapter 5): plan drawing, anneal it, then dispatch bunching."""

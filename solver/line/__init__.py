"""A search for the case in which all there is to decide is the sequence of one drawing line with changeover rules.

Annealing does poorly there: nearly every move breaks three good changeovers, and delays all work behind it. So this
breeds sequences from each other, and takes each to a local optimum by exchanging neighbouring stretches.
"""

from .search import is_one_line, load_kernels, search

__all__ = ["is_one_line", "load_kernels", "search"]

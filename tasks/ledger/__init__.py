"""Adds the floor's confirmations up to operations. Quantity decides what is done, however the work is cut into rows.

`book` takes one order's rows in one stage. It knows nothing of tables. The stretches that it gives can be booked again.
"""

from .booking import book
from .entries import Confirmation, Operation, Terms
from .tidying import taken_back

__all__ = ["Confirmation", "Operation", "Terms", "book", "taken_back"]

"""How much a snapshot may hold. Each is far above ten times a usual week."""

MAX_BYTES = 2**30
"""Of all the files that are read, and of each archive or workbook once it is unpacked."""
MAX_ROUTINGS = 20_000_000
MAX_ROWS = 2_000_000
"""Of any table but the routings."""
MAX_SHEET_CELLS = 50_000_000
"""Rows times columns of a sheet, up to its last filled cell."""
MAX_SPARSE_CELLS, SPARSE_SHARE = 12_000_000, 0.1
"""The same, for a sheet in which less than that share of them is filled."""
MAX_CELL_BYTES = 100_000
MAX_COLUMNS = 1000
MAX_SPOOLS = 2000
"""In one order."""
HORIZON_DAYS = 3660
"""How far a time may lie from `as_of`, and how long anything may take."""
HORIZON_HOURS = 24 * HORIZON_DAYS
MOST_SHARE = 2
"""A larger share is in percent."""

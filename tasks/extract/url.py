"""Tells a database URL from a path, and keeps its password out of sight."""

from ...schemas.passwords import is_database, without_password

__all__ = ["is_database", "without_password"]

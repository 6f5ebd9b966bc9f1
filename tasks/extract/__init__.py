"""Extract: a snapshot, in whatever form it comes, into the raw tables."""

from .snapshot import extract, extract_frames, snapshot_hash
from .url import is_database, without_password

__all__ = ["extract", "extract_frames", "is_database", "snapshot_hash", "without_password"]

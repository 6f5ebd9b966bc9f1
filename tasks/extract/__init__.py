"""Extract: a snapshot, in whatever form it comes, into the raw tables."""

from .snapshot import extract, extract_frames, frame_of, snapshot_hash

__all__ = ["extract", "extract_frames", "frame_of", "snapshot_hash"]

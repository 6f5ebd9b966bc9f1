"""Arrays in, plan out. Nothing here knows of Prefect, DuckDB or the snapshot's files."""

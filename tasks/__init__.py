"""The steps of a run, as plain functions. `flows` wraps them as Prefect tasks."""

"""Prefect flows, the weekly deployment and the command line."""

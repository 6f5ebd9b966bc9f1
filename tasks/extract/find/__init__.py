"""Finds what holds each table: a file, a sheet or a table of a database."""

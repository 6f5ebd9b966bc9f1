"""`wireplan serve`: makes the weekly deployment's runs, one at a time, each in a process of its own.

Prefect's runner ends when its server does, and can stop a run only through that server. So this loop takes its
place. Prefect says when to run and keeps the record, but the loop has a clock of its own and outlives it.
"""

"""Other people's databases: SQLite, and the PostgreSQL that `.ci/postgres` starts."""

import os
import uuid
from contextlib import contextmanager

import pytest
import sqlalchemy as sa


def engine(url, **options):
    return sa.create_engine(url, poolclass=sa.NullPool, **options)


def execute(url, statement):
    with engine(url, isolation_level="AUTOCOMMIT").connect() as connection:
        result = connection.exec_driver_sql(statement)
        return [tuple(row) for row in result] if result.returns_rows else None


@contextmanager
def new_postgres():
    server = os.environ.get("TEST_POSTGRES_URL") or pytest.skip("no PostgreSQL; see .ci/postgres")
    name = f"erp_{uuid.uuid4().hex}"
    execute(server, f"create database {name}")
    yield sa.make_url(server).set(database=name).render_as_string(hide_password=False)
    execute(server, f"drop database {name} with (force)")

"""Scratch databases. TEST_POSTGRESQL_URL names a server where the tests may create them."""

import os
import uuid
from contextlib import contextmanager

import psycopg
from sqlalchemy import make_url

from tests.support.parts import missing

SERVER = os.environ.get("TEST_POSTGRESQL_URL", "postgresql:///postgres")


@contextmanager
def scratch_postgresql():
    try:
        admin = psycopg.connect(SERVER, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError as error:
        missing(f"no PostgreSQL server (set TEST_POSTGRESQL_URL): {error}")
    name = f"notifier_test_{uuid.uuid4().hex}"
    with admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def empty(url):
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
            " WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
        connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public")

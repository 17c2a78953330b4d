import pytest

from tests.record.support import Office


@pytest.fixture
def office(sqlite_context):
    return Office(sqlite_context)

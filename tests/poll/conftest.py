from datetime import timedelta

import pytest

from notifier.ingest import files
from notifier.reading.read import read_document
from tests.poll.samples import ANNEXES
from tests.poll.watcher import Watcher
from tests.support.site import running_site


@pytest.fixture(autouse=True)
def _read_in_this_process(monkeypatch):
    """A child for each document would take most of these tests' time. The command's tests keep it."""
    monkeypatch.setattr(files, "read_isolated", read_document)


@pytest.fixture
def site(clock):
    """With the Annexes and one circular that changes nothing."""
    with running_site() as made:
        made.publish_annexes(clock().date() - timedelta(days=40), ANNEXES)
        made.publish(clock().date() - timedelta(days=10), serial=100)
        yield made


@pytest.fixture
def watcher(sqlite_context, site):
    return Watcher(sqlite_context, site)


@pytest.fixture
def started(watcher):
    """After the first poll."""
    assert watcher.changes() == []
    watcher.site.requests.clear()
    return watcher

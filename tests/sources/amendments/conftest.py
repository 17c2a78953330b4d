from datetime import timedelta

import pytest

from tests.sources.amendments.samples import ANNEXES
from tests.sources.amendments.watcher import Watcher
from tests.support.site import running_site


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

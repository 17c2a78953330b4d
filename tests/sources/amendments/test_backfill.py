import threading

import pytest

from notifier.demo.pages import DemoCircular
from notifier.demo.server import Reply
from notifier.errors import InputError
from notifier.sources import backfill
from tests.sources.amendments.samples import change, day
from tests.sources.amendments.watcher import in_short


@pytest.fixture(autouse=True)
def _history(site):
    """Three amendments lie beyond the listing's first page, and a fourth is only in the history."""
    recent, site.notices = site.notices, []
    site.publish(day(-300), change(day(-290), "DDDF"), serial=10)
    site.publish(day(-200), site.file(change(day(-190), "AAAF"), "a.pdf"))
    site.publish(day(-100), site.file(change(day(-90), "CCCF"), "c.pdf"))
    site.notices[:0] = [*recent, *(DemoCircular(1000 + n, None, "Newsflash", day(-50)) for n in range(60))]
    site.history.append(site.file(change(day(-150), "BBBF"), listed=day(-150)))


def load(watcher, *, failures=0, **options):
    result = backfill(watcher.context, day(-250), **options)
    assert len(result.failures) == failures, result.failures
    assert all(event.data.backfilled for event in result.events)
    return in_short(result.events)


@pytest.mark.parametrize("polled", [False, True])
def test_history_is_loaded_oldest_first_and_only_once(watcher, site, polled):
    if polled:
        watcher.poll()
    assert load(watcher) == ["AAAF", "BBBF", "CCCF"]
    site.requests.clear()
    assert load(watcher) == watcher.changes() == []
    assert not site.asked("a.pdf")


def test_it_resumes_after_a_stop_and_after_a_failure(watcher, site):
    stop = threading.Event()
    site.faults = {"a.pdf": Reply(500), "c.pdf": lambda _: stop.set() or Reply(500)}
    assert load(watcher, failures=1, stop=stop) == ["BBBF"]
    site.faults.clear()
    assert watcher.changes() == []
    assert load(watcher) == ["AAAF", "CCCF"]


def test_news_is_left_to_the_next_poll(started, site):
    site.publish(day(0), change(day(9), "DDDF", new="80"))
    site.history.append(site.file(change(day(9), "BBBF", new="90"), listed=day(9)))
    assert load(started) == ["AAAF", "BBBF", "CCCF"]
    assert started.later() == ["DDDF", "BBBF"]


def test_a_poll_can_run_while_it_downloads(started, site):
    polls = []
    site.faults["a.pdf"] = lambda _: polls.append(started.poll())
    load(started)
    assert [result.skipped for result in polls] == [False]


def test_what_the_first_poll_loaded_silently_enters_the_history_too(watcher, site):
    site.publish(day(-5), change(day(-1), "DDDF", new="80"))
    assert watcher.changes() == []
    assert load(watcher) == ["AAAF", "BBBF", "CCCF", "DDDF"]


def test_a_date_in_the_future_is_refused(watcher):
    with pytest.raises(InputError, match="future"):
        backfill(watcher.context, day(1))

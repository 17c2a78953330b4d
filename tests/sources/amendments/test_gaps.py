"""Circular numbers that the listing skips."""

import pytest

from notifier.demo import pages
from notifier.demo.server import Reply
from tests.sources.amendments.samples import change, day


@pytest.mark.parametrize("found_by", ["dateFrom", "query"])
def test_a_circular_that_the_listing_skips_is_found_by_a_search(started, site, found_by):
    skipped = site.publish(day(-2), change(day(-1), "AAAF"))
    site.publish(day(0))
    shown = [notice for notice in site.notices if notice is not skipped]
    without = Reply(200, pages.listing(shown, 2, site.search_path, has_next=False).encode())
    site.faults["!search"] = lambda request: without if request.query.get(found_by, "*") == "*" else None
    assert started.changes() == ["AAAF"]


def test_one_that_cannot_be_found_is_reported_once_and_read_when_it_appears(started, site):
    site.publish(day(0), serial=102)
    [review] = started.poll().events
    assert (review.type, review.data.source.circular) == ("review.needed", "101/26")
    site.requests.clear()
    assert (started.changes(), len(site.requests)) == ([], 1)
    assert started.later() == []
    site.publish(day(-2), change(day(-1), "AAAF"), serial=101)
    site.notices.insert(1, site.notices.pop(0))
    assert started.changes() == ["AAAF"]


def test_a_gap_that_is_partly_filled_is_not_reported_again(started, site):
    site.publish(day(0), serial=103)
    assert started.changes() == ["review.needed"] * 2
    site.publish(day(0), serial=102)
    assert started.changes() == []


def test_a_search_that_is_refused_fails_one_poll_and_the_gap_is_reported(started, site):
    site.publish(day(0), serial=102)
    site.faults["!search"] = lambda request: Reply(400) if "dateFrom" in request.query else None
    assert started.changes(failures=1) == ["review.needed"]
    assert started.changes() == []


def test_a_new_year_starts_at_one(started, site):
    site.publish(day(14), serial=2)
    assert [event.data.source.circular for event in started.poll().events] == ["001/27"]


def test_a_gap_from_before_the_first_poll_is_only_logged(watcher, site, caplog):
    site.publish(day(-5), serial=102)
    assert watcher.changes() == []
    assert "skips 101/26" in caplog.text

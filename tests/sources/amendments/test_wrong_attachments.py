"""One file under two circulars, of which one has carried it by mistake."""

import pytest

from notifier.ingest import reread, withdraw
from notifier.use_cases import catalogue, reviews
from tests.sources.amendments.samples import change, day
from tests.support.pdfs import amendment

EARLY, LATE = change(day(20), "BBBF"), change(day(30), "AAAF")


def block_sizes(watcher):
    specs = (catalogue.specs(watcher.context, product, day(40)) for product in ("AAAF", "BBBF"))
    return [spec.values["min_block_tes"] for [spec] in specs]


@pytest.fixture
def mended(started, site):
    """A circular went out with the next one's file, which was then replaced."""
    notice = site.publish(day(0), LATE)
    assert started.changes() == ["AAAF"]
    notice.files[0].content = EARLY
    assert started.later() == ["event.retracted", "BBBF"]
    return notice


@pytest.mark.parametrize("content", [LATE, LATE + b"\n% exported again\n"])
def test_a_file_that_was_replaced_is_news_when_a_later_circular_brings_it(started, site, mended, content):
    site.publish(day(0), content)
    assert (started.changes(), started.later()) == (["AAAF"], [])
    assert block_sizes(started) == ["75", "75"]


def test_the_replaced_file_is_no_news_from_an_earlier_circular(started, site, mended):
    site.publish(day(0), LATE, serial=99)
    assert "AAAF" not in started.later()
    assert block_sizes(started) == ["50", "75"]


def test_a_withdrawn_file_is_news_when_a_later_circular_brings_it(started, site):
    site.publish(day(0), LATE)
    withdraw(started.context, started.poll().events[0].data.source.document)
    site.publish(day(0), LATE)
    assert started.changes() == ["AAAF"]


def test_the_clauses_of_a_file_that_came_again_are_no_longer_the_first_circulars(started, site):
    clause = amendment("2.4.5 Block Trades", "The minimum is [-100-]{+200+} contracts.", as_of=day(30))
    notice = site.publish(day(0), clause)
    started.poll()
    notice.files[0].content = EARLY
    started.later()
    site.publish(day(0), clause)
    assert started.changes() == ["clause.changed"]
    assert [event for result in reread(started.context) for event in result.events] == []


@pytest.mark.parametrize("mistaken", [0, 1])
def test_a_file_that_another_circular_still_carries_stands_until_that_replaces_it_too(
    started, site, mistaken
):
    notices = [site.publish(day(0), LATE), site.publish(day(0), LATE)]
    assert started.changes() == ["AAAF"]
    notices[mistaken].files[0].content = EARLY
    assert started.later() == ["BBBF", "review.needed"]
    assert block_sizes(started) == ["75", "75"]
    notices[1 - mistaken].files[0].content = EARLY
    assert started.later() == ["event.retracted"]
    assert (block_sizes(started), reviews.count_open(started.context)) == (["50", "75"], 0)

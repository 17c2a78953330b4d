"""One file under two circulars, of which one has carried it by mistake."""

import re

import pytest

from notifier.ingest import ingest, reread, withdraw
from notifier.specs.origin import Origin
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


@pytest.mark.parametrize("content", [LATE, LATE + b"\n% exported again\n"])
def test_a_withdrawn_file_is_a_review_when_a_later_circular_brings_it(started, site, content):
    site.publish(day(0), LATE)
    withdraw(started.context, started.poll().events[0].data.source.document)
    site.publish(day(0), content)
    assert (started.changes(), started.later()) == (["review.needed"], [])
    assert block_sizes(started) == ["50", "50"]


def test_a_file_whose_values_were_corrected_is_a_review_that_says_how_to_take_it(started, site):
    wrong = change(day(30), "AAAF", new="500")
    notice = site.publish(day(0), wrong)
    started.poll()
    notice.files[0].content = LATE
    started.later()
    site.publish(day(0), wrong)
    [review] = started.poll().events
    assert block_sizes(started) == ["75", "50"]
    sha256 = re.search(r"--replaces (\w+)", review.data.reason)[1]
    ingest(started.context, wrong, Origin("wrong.pdf", replaces=sha256))
    assert block_sizes(started) == ["500", "50"]


@pytest.mark.parametrize("by_circular", [False, True])
def test_a_file_that_the_rules_page_has_replaced_is_news_when_it_comes_again(started, site, by_circular):
    site.history.append(site.file(LATE, "first.pdf", listed=day(20)))
    started.later()
    site.history[-1].content = EARLY
    started.later()
    if by_circular:
        site.publish(day(0), LATE)
    else:
        site.history.insert(0, site.file(LATE, "second.pdf", listed=day(30)))
    assert (started.later(), block_sizes(started)) == (["AAAF"], ["75", "75"])


def test_the_rules_page_may_still_list_the_file_that_a_circular_has_replaced(started, site, mended):
    site.history.insert(0, site.file(LATE, "old.pdf", listed=day(30)))
    assert started.later() == []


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


def test_a_true_correction_holds_for_both_circulars_that_carry_the_file(started, site):
    wrong = change(day(30), "AAAF", new="500")
    first, _ = site.publish(day(0), wrong), site.publish(day(0), wrong)
    started.poll()
    first.files[0].content = LATE
    assert (started.later(), block_sizes(started)) == (["event.retracted", "AAAF"], ["75", "50"])


def test_one_file_that_two_circulars_link_to_is_replaced_for_both(started, site):
    linked = site.file(LATE)
    site.publish(day(0), linked), site.publish(day(0), linked)
    started.poll()
    linked.content = EARLY
    assert started.later() == ["event.retracted", "BBBF"]

"""What is news, what is history, and what a poll costs."""

import threading

import pytest

from notifier.demo.pages import DemoCircular
from notifier.demo.server import Reply
from notifier.sources import poll
from tests.sources.amendments.samples import ANNEXES, UNRELATED, annexes, change, day
from tests.sources.amendments.watcher import Watcher, in_short
from tests.support.pdfs import amendment, inserted, row, table


def test_a_new_circular_gives_its_changes_once(context, site):
    watcher = Watcher(context, site)
    assert watcher.changes() == []
    notice = site.publish(day(0), UNRELATED, change(day(14), "AAAF"))
    changed, summary = watcher.poll().events
    assert (changed.data.product_id, summary.type) == ("AAAF", "amendment.published")
    source = changed.data.source
    assert (source.circular, source.circular_url) == ("101/26", site.url + notice.path)
    assert source.url == site.url + notice.files[1].path
    assert watcher.changes() == watcher.later() == []


def test_the_first_poll_is_silent_but_for_changes_still_to_take_effect(watcher, site):
    site.publish(day(-9), change(day(-1), "AAAF"))
    site.publish(day(-8), change(day(0), "BBBF"))
    site.history += [
        site.file(change(day(30), "CCCF"), listed=day(30)),
        site.file(change(day(-20), "DDDF"), listed=day(-20)),
        site.file(b"", "in-the-annexes.pdf", listed=day(-41)),
    ]
    assert watcher.changes() == ["BBBF", "CCCF"]
    downloads = [request.path for request in site.asked("/blob/")]
    assert downloads[:2] == [site.editions[0].path, site.history[1].path]
    assert len(downloads) == 5


def test_the_first_poll_reads_one_page_of_a_long_listing(watcher, site):
    site.notices += [DemoCircular(1000 + n, None, "Newsflash", day(-11 - n)) for n in range(200)]
    watcher.poll()
    assert len(site.asked("!search")) == 1
    assert not site.asked("Newsflash")


def test_a_first_poll_that_is_cut_short_stays_silent_when_finished(watcher, site):
    site.publish(day(-9), change(day(-1), "AAAF"))
    site.publish(day(-8), change(day(-2), "BBBF"), change(day(5), "CCCF"))
    stop = threading.Event()
    site.faults[site.notices[0].files[0].name] = lambda _: stop.set()
    assert watcher.poll(stop=stop).stopped
    assert watcher.state().last_success is None
    assert watcher.changes() == ["CCCF"]


def test_a_first_poll_whose_paging_fails_is_finished_silently(watcher, site):
    site.publish(day(-9), change(day(-1), "AAAF"), change(day(5), "BBBF"))
    site.notices[:0] = [DemoCircular(1000 + n, None, "Newsflash", day(-1)) for n in range(60)]
    site.faults["!search"] = lambda request: Reply(500) if request.query["pageNum"] == "1" else None
    assert watcher.changes(failures=1) == []
    site.faults.clear()
    assert watcher.changes() == ["BBBF"]


def test_an_idle_poll_costs_one_request(started, site):
    started.poll()
    assert [request.path for request in site.requests] == [site.search_path]


@pytest.mark.parametrize("released", [0, -10, -700])
def test_the_next_number_is_news_whatever_the_dates(started, site, released):
    site.publish(day(released), change(day(-30), "AAAF")).number = "101/2026"
    assert started.changes() == ["AAAF"]


def test_the_first_circular_of_an_empty_listing_is_news(watcher, site):
    site.notices.clear()
    assert watcher.changes() == []
    site.publish(day(-100), change(day(-30), "AAAF"))
    assert watcher.changes() == ["AAAF"]


@pytest.mark.parametrize(("released", "place"), [(-11, 1), (-200, 1), (-200, 0)])
def test_an_old_item_that_slides_into_the_listing_gives_no_live_alert(started, site, released, place):
    site.publish(day(released), change(day(-5), "AAAF"), change(day(5), "BBBF"), serial=90)
    site.notices.insert(place, site.notices.pop(0))
    assert started.changes() == ["BBBF"]


def test_after_downtime_it_pages_on_and_alerts_on_everything_oldest_first(started, site, clock):
    site.publish(day(1), change(day(3), "AAAF"))
    site.notices[:0] = [DemoCircular(1000 + n, None, "Newsflash", day(2)) for n in range(110)]
    site.publish(day(9), change(day(10), "BBBF"))
    clock.advance(days=90)
    assert started.changes() == ["AAAF", "BBBF"]


def test_a_page_that_failed_after_downtime_is_read_later(started, site, clock):
    site.publish(day(1), change(day(3), "AAAF"))
    site.notices[:0] = [DemoCircular(1000 + n, None, "Newsflash", day(80)) for n in range(60)]
    clock.advance(days=90)
    site.faults["!search"] = lambda request: Reply(500) if request.query["pageNum"] == "1" else None
    assert started.changes(failures=1) == []
    site.faults.clear()
    assert started.changes() == ["AAAF"]


def test_an_unnumbered_card_is_opened_unless_it_is_a_newsflash(started, site):
    notice = site.publish(day(0), change(day(3), "AAAF"))
    notice.number = "CII"
    assert started.changes() == ["AAAF"]


def test_the_circular_dates_the_amendment_and_checks_its_counts(started, site):
    words = "<p>Introduction of two Single Stock Futures</p><p>Production start: 18 January 2027</p>"
    site.publish(day(0), amendment(table("stock_futures", inserted(row("NEWF"))), as_of=day(-9)), html=words)
    events = started.poll().events
    assert in_short(events) == ["product.added", "review.needed"]
    assert {event.data.effective_date for event in events} == {day(28)}
    assert started.later() == []


def test_a_circular_that_says_it_amends_and_yields_nothing_needs_review(started, site):
    site.publish(day(0), UNRELATED, html="<p>The Contract Specifications will be amended.</p>")
    assert started.changes() == ["review.needed"]
    assert started.later() == []


def test_an_amendment_found_only_in_the_history_is_news_and_an_old_entry_is_not(started, site):
    site.history += [
        site.file(change(day(-1), "AAAF"), listed=day(-1)),
        site.file(b"", "old.pdf", listed=day(-400)),
    ]
    assert started.changes() == []
    assert started.later() == ["AAAF"]


def test_one_change_by_circular_history_and_annexes_is_announced_once_from_the_circular(started, site):
    site.publish_annexes(day(0), annexes(AAAF="75", BBBF="80"))
    site.history.append(site.file(change(day(0), "AAAF", language="de"), listed=day(0)))
    site.publish(day(-1), change(day(0), "AAAF"))
    started.base.clock.advance(hours=4)
    events = [event.data for event in started.poll().events if event.type == "product.changed"]
    assert [(data.product_id, data.basis, data.source.circular) for data in events] == [
        ("AAAF", "redline", "101/26"),
        ("BBBF", "stored", None),
    ]


def test_new_annexes_under_the_very_same_address_are_noticed(started, site):
    site.faults["annexe"] = Reply(200, annexes(day(0), AAAF="75"))
    assert started.later() == ["AAAF"]
    site.faults["annexe"] = Reply(200, ANNEXES)
    assert started.later() == []


def test_only_one_process_polls_at_a_time(context, site):
    watched, others = site.watched_by(context), []
    site.faults["!search"] = lambda _: others.append(poll(watched))
    assert not poll(watched).skipped
    assert [other.skipped for other in others] == [True]

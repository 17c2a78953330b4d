"""Broken pages and downloads: nothing is lost, and nothing else is held up."""

import pytest

from notifier.demo.server import Reply
from notifier.sources.amendments import versions
from tests.sources.amendments.samples import change, day
from tests.support.pdfs import row, table
from tests.support.site import running_site
from tests.support.word import word_file

MAINTENANCE = Reply(200, b"<html><body><h1>Back soon</h1></body></html>")
BROKEN = [Reply(503), Reply(404), Reply(200, b""), MAINTENANCE, Reply(200, b"Service unavailable")]


@pytest.mark.parametrize("page", ["!search", "circular-", "rules-regs", "Specifications-", "/blob/"])
def test_a_page_that_is_good_then_broken_then_good_fails_and_gives_no_events(watcher, site, page):
    site.publish(day(-1), change(day(9), "AAAF"))
    assert watcher.changes() == ["AAAF"]
    for reply in BROKEN:
        site.faults[page] = reply
        assert watcher.later(failures=2 if page in ("circular-", "/blob/") else 1) == []
        site.faults.clear()
        assert watcher.changes() == []


def test_a_listing_that_is_empty_for_a_while_gives_no_events(watcher, site):
    site.publish(day(-9), change(day(-1), "AAAF"))
    watcher.poll()
    notices, site.notices = site.notices, []
    assert watcher.changes() == []
    site.notices = notices
    assert watcher.changes() == []


@pytest.mark.parametrize("reply", [Reply(503), MAINTENANCE, Reply(200, change(day(9), "AAAF")[:400])])
def test_a_failed_download_holds_up_nothing_and_is_fetched_by_the_next_poll(started, site, reply):
    words = "<p>The Contract Specifications will be amended.</p>"
    site.publish(day(0), site.file(change(day(9), "AAAF"), "a.pdf"), html=words)
    site.publish(day(0), change(day(9), "BBBF"))
    site.faults["a.pdf"] = reply
    assert started.changes(failures=1) == ["BBBF"]
    state = started.state()
    assert (state.waiting_downloads, state.consecutive_failures) == (1, 1)
    assert "a.pdf of circular 101/26" in state.last_error
    site.faults.clear()
    assert started.changes() == ["AAAF"]
    state = started.state()
    assert (state.waiting_downloads, state.consecutive_failures, state.last_error) == (0, 0, None)


def test_a_dripping_download_ends_at_its_deadline(started, site):
    def drip():
        while True:
            yield b"%"

    site.publish(day(0), site.file(b"", "a.pdf"))
    site.publish(day(0), site.file(change(day(9), "BBBF"), "b.pdf"))
    site.faults["a.pdf"] = lambda _: Reply(200, drip())
    started.settings["download_deadline_seconds"] = 1
    result = started.poll(failures=1)
    assert "within 1 s" in result.failures[0]
    assert (len(site.asked("a.pdf")), result.events[0].data.product_id) == (1, "BBBF")


@pytest.mark.parametrize("what", ["a.pdf", "circular-5000002"])
def test_what_keeps_failing_is_reported_once_and_still_fetched_in_the_end(started, site, clock, what):
    site.publish(day(0), site.file(change(day(9), "AAAF"), "a.pdf"))
    site.faults[what] = Reply(404)
    for expected in ([], [], [], [], ["review.needed"]):
        assert started.changes(failures=1) == expected
        clock.advance(minutes=10)
    site.requests.clear()
    assert started.changes() == []
    assert len(site.requests) == 1
    assert started.later() == []
    site.faults.clear()
    assert started.later() == ["AAAF"]


def test_an_outage_of_the_whole_site_is_not_blamed_on_a_file(started, site, clock):
    site.publish(day(0), site.file(change(day(9), "AAAF"), "a.pdf"))
    site.faults["a.pdf"] = Reply(503)
    started.poll(failures=1)
    site.faults["/"] = Reply(503)
    for _ in range(8):
        clock.advance(minutes=10)
        assert started.changes(failures=2) == []
    site.faults.clear()
    assert started.changes() == ["AAAF"]


def test_a_file_that_stays_unreadable_is_kept_for_review_once(started, site):
    notice = site.publish(day(0), change(day(9), "AAAF")[:400])
    assert started.changes(failures=1) == started.changes(failures=1) == []
    [review] = started.poll().events
    assert (review.type, len(review.data.source.document)) == ("review.needed", 64)
    assert started.later() == []
    notice.files[0].content = change(day(9), "AAAF")
    assert sorted(started.later()) == ["AAAF", "event.retracted"]


def test_spreadsheets_make_no_noise(started, site):
    site.publish(day(0), site.file(b"PK\x03\x04", "products.xlsx"), site.file(b"ID;Size\nAAAF;1", "p.csv"))
    assert started.changes() == started.later() == []
    assert len(site.asked("products.xlsx")) == 1


def test_a_word_file_is_read_and_a_form_beside_it_makes_no_noise(started, site):
    redline = word_file(table("stock_futures", row("AAAF", min_block_tes="[-50-]{+75+}")), as_of="11.01.2027")
    form = word_file("Name of the participant: {+          +}", legend=False, header="")
    site.publish(day(0), site.file(redline, "attach1.docx"), site.file(form, "form.docx"))
    assert started.changes() == ["AAAF"]


def test_a_file_over_the_size_cap_is_reported_at_once(started, site):
    site.publish(day(0), b"%PDF-1.7" + b" " * 200_000)
    started.settings["download_megabytes"] = 0.1
    assert started.changes() == ["review.needed"]
    assert started.later() == []


def test_a_fault_of_the_program_on_one_document_costs_only_that_document(started, site, monkeypatch):
    ingest = versions.ingest
    monkeypatch.setattr(
        versions, "ingest", lambda *given: 1 / 0 if given[2].name == "a.pdf" else ingest(*given)
    )
    site.publish(day(0), site.file(change(day(9), "AAAF"), "a.pdf"), change(day(9), "BBBF"))
    assert started.changes(failures=1) == ["BBBF"]


def test_broken_rules_pages_do_not_stop_circulars_and_the_baseline_comes_silently(watcher, site):
    site.faults["rules-regs"] = MAINTENANCE
    watcher.poll(failures=1)
    site.publish(day(0), change(day(9), "AAAF"))
    assert watcher.changes(failures=1) == ["AAAF"]
    site.faults.clear()
    site.history.append(site.file(change(day(-3), "BBBF"), listed=day(-3)))
    assert watcher.changes() == []
    assert site.asked("annexe")


def test_a_site_with_nothing_but_circulars_is_polled_with_one_request(watcher, site):
    site.faults |= {"robots": Reply(404), "rules-regs": Reply(404)}
    site.faults["circulars"] = lambda request: Reply(404) if request.path.endswith("circulars") else None
    watcher.poll()
    site.requests.clear()
    watcher.poll()
    assert len(site.requests) == 1


def test_with_no_network_a_poll_says_so_in_one_line(started, caplog):
    with running_site() as gone:
        started.site = gone
    [failure] = started.poll(failures=1).failures
    assert "the connection was refused" in failure
    assert [(record.message, record.exc_info) for record in caplog.records] == [(failure, None)]


def test_an_old_circular_that_is_gone_at_the_first_poll_is_given_up(watcher, site):
    site.publish(day(-60), serial=99)
    site.faults["circular-5000001"] = Reply(404)
    assert watcher.changes() == []
    assert watcher.changes() == []
    assert len(site.asked("circular-5000001")) == 1

"""How the site is asked: politely, within limits, and nowhere else."""

import threading
from contextlib import ExitStack, nullcontext
from datetime import date
from email.utils import formatdate

import pytest

from notifier.demo import pages
from notifier.demo.server import Reply
from notifier.doctor.memory import PassingMemory
from notifier.eurex.client import PoliteClient, Validators
from notifier.eurex.errors import (
    Disallowed,
    LayoutError,
    Missing,
    Oversized,
    Refused,
    SiteError,
    Stopped,
    Unreachable,
)
from notifier.eurex.memory import Copy
from notifier.eurex.website import ListingSearch, Site
from tests.support.site import running_site

DAY = date(2026, 12, 18)


class CountedPauses(threading.Event):
    """A stop signal that is never set, and notes the pauses in place of making them."""

    def __init__(self):
        super().__init__()
        self.pauses = []

    def wait(self, timeout=None):
        self.pauses.append(round(timeout))
        return False


@pytest.fixture
def server():
    with running_site() as site:
        site.publish(DAY, site.file(b"%PDF-1.7 content", "a.pdf"))
        yield site


@pytest.fixture
def memory():
    return PassingMemory()


@pytest.fixture
def connect(server, memory, clock):
    with ExitStack() as stack:

        def make(stop=None, **changes):
            settings = server.settings(**changes)
            client = stack.enter_context(PoliteClient(settings, None, stop or threading.Event()))
            return Site(settings, client, memory, clock)

        yield make


def download(site, server, known=None):
    return site.download(server.notices[0].files[0].path, known or Validators())


def in_turn(*replies):
    """Then the site answers as usual."""
    left = list(replies)
    return lambda _: left.pop(0) if left else None


def test_the_user_agent_names_the_program_and_the_contact(server, connect):
    download(connect(contact="desk@bank.example"), server)
    for request in server.requests:
        assert request.headers["user-agent"].startswith("eurex-spec-notifier/")
        assert "desk@bank.example" in request.headers["user-agent"]


def test_the_search_is_asked_as_the_site_needs_it(server, connect):
    next(connect().listing(ListingSearch(released=(date(2026, 3, 1), DAY))))
    assert server.requests[-1].query == {
        "query": "*",
        "pageNum": "0",
        "hitsPerPage": "50",
        "sort": "sDate desc",
        "dateFrom": "03/01/2026",
        "dateTo": "12/18/2026",
    }


def test_pauses_grow_between_retries_and_heed_retry_after(server, connect):
    server.faults["a.pdf"] = in_turn(Reply(503), Reply(503, headers={"Retry-After": "19"}))
    stop = CountedPauses()
    assert download(connect(stop, delay_seconds=4), server).body == b"%PDF-1.7 content"
    assert stop.pauses == [0, 4, 8, 19]


def test_a_crawl_delay_lengthens_the_pause(server, connect):
    server.robots = "User-agent: *\nCrawl-delay: 9"
    stop = CountedPauses()
    download(connect(stop, delay_seconds=4), server)
    assert stop.pauses == [0, 9]


@pytest.mark.parametrize(
    ("reply", "error", "requests"),
    [
        (Reply(500), SiteError, 3),
        (Reply(200, b"%PDF", {"Content-Length": "100"}), Unreachable, 3),
        (Reply(503, headers={"Retry-After": "3600"}), SiteError, 1),
        (Reply(404), Missing, 1),
        (Reply(403), Refused, 1),
        (Reply(304), Refused, 1),
        (Reply(200, b"x" * 2000), Oversized, 1),
    ],
)
def test_only_passing_failures_are_retried(server, connect, reply, error, requests):
    server.faults["a.pdf"] = reply
    with pytest.raises(error):
        download(connect(download_megabytes=0.001), server)
    assert len(server.asked("a.pdf")) == requests


def test_after_a_lasting_429_nothing_more_is_asked(server, connect):
    server.faults["a.pdf"] = Reply(429)
    site = connect()
    for ask in (lambda: download(site, server), lambda: site.circular(server.notices[0].path)):
        with pytest.raises(Unreachable, match="429"):
            ask()
    assert not server.asked("circular")


def test_a_stop_does_not_wait_for_the_answer(server, connect):
    stop, finished = threading.Event(), threading.Event()
    server.faults["a.pdf"] = lambda _: stop.set() or (finished.wait(60) and None)
    with pytest.raises(Stopped):
        download(connect(stop), server)
    finished.set()


def test_unchanged_files_and_pages_are_not_sent_again(server, connect):
    site = connect()
    assert download(site, server, download(site, server).validators) is None
    assert list(site.listing(ListingSearch())) == list(site.listing(ListingSearch()))
    assert "if-none-match" in server.requests[-1].headers


def test_last_modified_is_used_only_once_its_second_is_over(server, connect):
    for offset, used in ((0, True), (2**32, False)):
        stamp = formatdate(offset, usegmt=True)
        server.faults["a.pdf"] = Reply(200, b"%PDF", {"Last-Modified": stamp})
        headers = download(connect(), server).validators.headers()
        assert headers == ({"If-Modified-Since": stamp} if used else {})


def test_a_redirect_is_followed_within_the_site(server, connect):
    server.faults |= {"a.pdf": Reply(302, headers={"Location": "/moved"}), "/moved": Reply(200, b"here")}
    assert download(connect(), server).body == b"here"


def test_a_redirect_to_another_host_is_not_followed(server, connect):
    with running_site() as other:
        server.faults["a.pdf"] = Reply(302, headers={"Location": f"{other.url}/a.pdf"})
        with pytest.raises(Refused, match="base_url"):
            download(connect(), server)
    assert other.requests == []


@pytest.mark.parametrize("agent", ["*", "eurex-spec-notifier"])
def test_what_robots_txt_forbids_is_not_asked_for_even_by_redirect(server, connect, agent):
    server.robots = f"User-agent: {agent}\nDisallow: /private"
    server.faults["a.pdf"] = Reply(302, headers={"Location": "/private/b.pdf"})
    with pytest.raises(Disallowed):
        download(connect(), server)
    assert not server.asked("/private")


def test_where_searching_is_forbidden_the_landing_page_serves(server, connect):
    server.robots = "User-agent: *\nDisallow: /*!search"
    [page] = connect().listing(ListingSearch())
    assert len(page.cards) == 1
    assert not server.asked("!search")


def test_no_robots_txt_allows_all_and_a_failing_one_allows_nothing(server, connect):
    server.faults["robots"] = Reply(503)
    with pytest.raises(Unreachable, match="robots"):
        download(connect(), server)
    assert not server.asked("a.pdf")
    server.faults["robots"] = Reply(404)
    assert download(connect(), server)


def test_robots_txt_is_read_once_a_day(server, connect, clock):
    download(connect(), server)
    server.robots = "User-agent: *\nDisallow: /"
    download(connect(), server)
    clock.advance(days=1)
    with pytest.raises(Disallowed):
        download(connect(), server)


def test_a_search_path_that_has_moved_is_found_again(server, connect):
    next(connect().listing(ListingSearch()))
    server.search_path = "/ex-en/find/circulars/2000!search"
    assert len(next(connect().listing(ListingSearch())).cards) == 1


def test_paging_ends_when_a_page_repeats(server, connect):
    for _ in range(60):
        server.publish(DAY)
    server.faults["!search"] = lambda request: request.query.update(pageNum="0")
    assert [len(page.cards) for page in connect().listing(ListingSearch())] == [50]


@pytest.mark.parametrize("step", [{"hours": 1}, {"days": -2}])
@pytest.mark.parametrize(
    ("status", "where", "whole_site"), [(429, "a.pdf", True), (503, "!search", True), (503, "a.pdf", False)]
)
def test_a_long_retry_after_holds_for_later_polls(server, connect, clock, status, where, whole_site, step):
    def ask():
        return download(connect(), server) if where == "a.pdf" else next(connect().listing(ListingSearch()))

    server.faults[where] = in_turn(Reply(status, headers={"Retry-After": "3600"}))
    for _ in range(2):
        with pytest.raises(SiteError, match="not to be asked again before"):
            ask()
        clock.advance(minutes=1)
    with pytest.raises(Unreachable) if whole_site else nullcontext():
        connect().circular(server.notices[0].path)
    assert len(server.asked(where)) == 1
    clock.advance(**step)
    assert ask()


def test_a_redirected_robots_txt_is_obeyed_and_one_out_of_reach_allows_nothing(server, connect):
    with running_site() as other:
        other.robots = "User-agent: *\nDisallow: /resource"
        for path, error in (("/login", Unreachable), ("/robots.txt", Disallowed)):
            server.faults["robots"] = Reply(301, headers={"Location": other.url + path})
            with pytest.raises(error):
                download(connect(), server)
    assert ([request.path for request in other.requests], server.asked("a.pdf")) == (["/robots.txt"], [])


def test_a_maintenance_page_does_not_lift_robots_txt(server, connect, clock):
    server.robots = "User-agent: *\nDisallow: /resource"
    for _ in range(2):
        with pytest.raises(Disallowed):
            download(connect(), server)
        server.robots = "<html>Back soon</html>"
        clock.advance(days=1)


def test_the_validators_of_a_maintenance_page_are_not_used(server, connect):
    notice, stamp = server.notices[0], formatdate(0, usegmt=True)
    server.faults[notice.path] = Reply(200, b"<h1>Back soon</h1>", {"Last-Modified": stamp})
    with pytest.raises(LayoutError):
        connect().circular(notice.path)
    server.faults[notice.path] = lambda request: "if-modified-since" in request.headers and Reply(304)
    assert connect().circular(notice.path).attachments
    assert len(server.asked(notice.path)) == 2


def test_a_maintenance_page_that_is_stored_already_is_replaced(server, connect, memory, clock):
    notice = server.notices[0]
    memory.keep(server.url + notice.path, Copy(b"<h1>Back soon</h1>", Validators(None, "then"), clock()))
    server.faults[notice.path] = lambda request: "if-modified-since" in request.headers and Reply(304)
    assert connect().circular(notice.path).attachments


@pytest.mark.parametrize(
    ("encoding", "header", "meta"),
    [
        ("cp1252", "; charset=ISO-8859-1", "UTF-8"),
        ("cp1252", "", "windows-1252"),
        ("cp1252", "; charset=unheard-of", "windows-1252"),
        ("utf-16", "", "UTF-8"),
        ("utf-16-le", '; charset="UTF-16LE"', "UTF-8"),
        ("utf-8", "; charset=ISO-8859-1", "UTF-8"),
    ],
)
def test_a_declared_charset_is_heeded(server, connect, encoding, header, meta):
    notice = server.notices[0]
    notice.title = "Société Générale – Zürich"
    body = pages.circular(notice).replace("UTF-8", meta).encode(encoding)
    server.faults[notice.path] = Reply(200, body, {"Content-Type": f"text/html{header}"})
    assert connect().circular(notice.path).title == notice.title

"""Attachments in unusual places and formats are read, or else named in a review."""

from dataclasses import dataclass

from notifier.demo.pages import File
from notifier.demo.server import Reply
from tests.sources.amendments.samples import UNRELATED, change, day
from tests.sources.amendments.test_closing import reviews
from tests.support.archives import zipped
from tests.support.site import running_site


@dataclass
class Link(File):
    href: str = ""

    @property
    def path(self):
        return self.href


def link(href):
    return Link(0, "", b"", href=href)


def test_a_file_on_another_host_is_named_once_and_read_when_the_host_is_allowed(started, site):
    with running_site() as other:
        file = other.publish(day(0), other.file(change(day(9), "AAAF"), "a.pdf")).files[0]
        words = "<p>The Contract Specifications will be amended.</p>"
        site.publish(day(0), link(other.url + file.path), link("/files/b.pdf?v=1"), html=words)
        site.faults["/files/b.pdf"] = Reply(200, change(day(9), "BBBF"))
        review, changed, _ = started.poll().events
        host = other.url.removeprefix("http://")
        assert f"add {host} to eurex.attachment_hosts" in review.data.reason
        assert (review.data.text, changed.data.product_id) == (other.url + file.path, "BBBF")
        assert (started.later(), other.requests) == ([], [])
        assert reviews(started) == [None]
        started.settings["attachment_hosts"] = host
        assert (started.changes(), reviews(started)) == (["AAAF"], ["The file has since been downloaded."])
        assert [request.path for request in other.requests] == ["/robots.txt", file.path]


def test_an_archive_is_read_and_a_new_one_gives_only_the_difference(started, site):
    def archive(*products):
        return zipped({"en/a.pdf": change(day(9), *products), "fees.pdf": UNRELATED, "list.xlsx": b"PK"})

    first = archive("AAAF", "BBBF")
    file = site.publish(day(0), site.file(first, "all.zip")).files[0]
    assert started.changes() == ["AAAF", "BBBF"]
    file.content = archive("AAAF", "CCCF")
    assert started.later() == ["event.retracted", "CCCF"]
    file.content = first
    assert started.later() == []


def test_what_cannot_be_opened_is_named_once(started, site):
    archive = zipped({"old.doc": b"\xd0\xcf\x11\xe0", "cut.pdf": change(day(9), "AAAF")[:400]})
    site.publish(day(0), site.file(archive, "all.zip"), site.file(b"7z\xbc\xaf", "more.7z"))
    said = [f"{event.data.reason} {event.data.text}" for event in started.poll().events]
    assert [name in line for name, line in zip(("cut.pdf", "old.doc", "more.7z"), said, strict=True)] == [
        True
    ] * 3
    assert started.later() == []


def test_a_file_that_redirects_to_another_host_is_named_at_once_and_once(started, site, clock):
    with running_site() as other:
        there = other.publish(day(0), change(day(9), "AAAF")).files[0]
        here = site.publish(day(0), site.file(b"", "a.pdf")).files[0]
        site.faults[here.path] = Reply(302, headers={"Location": other.url + there.path})
        [review] = started.poll(failures=1).events
        assert f"was not downloaded: it redirects to {other.url}" in review.data.reason
        for _ in range(4):
            clock.advance(minutes=10)
            assert started.changes(failures=1) == []
        assert other.requests == []
        started.settings["attachment_hosts"] = other.url
        assert (started.later(), reviews(started)) == (["AAAF"], ["The file has since been downloaded."])


def test_a_file_that_robots_txt_forbids_is_named_at_once(started, site, clock):
    site.robots = "User-agent: *\nDisallow: /private/\n"
    clock.advance(days=1)
    site.publish(day(0), link("/private/a.pdf"))
    [review] = started.poll(failures=1).events
    assert "was not downloaded: robots.txt does not allow /private/a.pdf" in review.data.reason


def test_files_that_differ_only_in_their_query_are_each_named_once(started, site):
    with running_site() as other:
        links = [Link(0, "", b"", f"Part {n}", href=f"{other.url}/get?id={n}&signature=a") for n in (1, 2)]
        site.publish(day(0), *links)
        assert [event.data.reason[:8] for event in started.poll().events] == ["“Part 1”", "“Part 2”"]
        for one in links:
            one.href += "b"
        assert (started.later(), reviews(started)) == ([], [None, None])


def test_a_link_that_is_no_address_is_named_until_it_is_mended(started, site):
    hrefs = ("javascript:get(1)", "http://[host/a.pdf", "mailto:desk@example.com", "#top")
    links = [Link(0, "", b"", f"Attachment {number}", href=href) for number, href in enumerate(hrefs, 1)]
    notice = site.publish(day(0), *links)
    said = [(event.data.text, event.data.source.url) for event in started.poll().events]
    assert said == [(f"Attachment {number}", site.url + notice.path) for number in (1, 2)]
    assert (started.later(), reviews(started)) == ([], [None, None])
    notice.files[:] = [site.file(change(day(9), "AAAF"))]
    assert started.later() == ["AAAF"]
    assert all(reviews(started))

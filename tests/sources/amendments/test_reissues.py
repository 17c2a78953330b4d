"""Attachments that are corrected after their circular came out."""

from dataclasses import replace

import pytest

from notifier.demo.server import Reply
from tests.sources.amendments.samples import UNRELATED, change, day

FIRST, CORRECTED = change(day(9), "AAAF", "BBBF"), change(day(9), "AAAF", "CCCF")
DIFFERENCE = ["event.retracted", "CCCF"]


@pytest.fixture
def notice(started, site):
    files = (
        site.file(UNRELATED, "attach1.pdf", title="Attachment 1"),
        site.file(FIRST, "attach2.pdf", title="Attachment 2"),
    )
    published = site.publish(day(0), *files)
    assert started.changes() == ["AAAF", "BBBF"]
    return published


def test_new_bytes_under_the_same_blob_give_only_the_difference(started, notice, clock):
    notice.files[1].content = CORRECTED
    assert started.changes() == []
    clock.advance(days=25)
    assert started.changes() == DIFFERENCE
    assert started.later() == []


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("attach2.pdf", "Annexes"),
        ("attach2_update.pdf", "Annexes"),
        ("x.pdf", "Attachment 2"),
        ("x.pdf", "X"),
    ],
)
def test_a_file_under_a_new_blob_corrects_the_one_that_it_displaces(started, site, notice, name, title):
    notice.files[1] = site.file(CORRECTED, name, title=title)
    assert started.later() == DIFFERENCE


def test_a_correction_beside_the_old_version_corrects_it(started, site, notice):
    notice.files.append(site.file(CORRECTED, "x.pdf", title="Attachment 2 (corrected)"))
    assert started.later() == DIFFERENCE
    assert started.later() == []


def test_a_further_attachment_retracts_nothing(started, site, notice):
    notice.files.append(site.file(change(day(9), "CCCF"), "attach3.pdf", title="Attachment 3"))
    assert started.later() == ["CCCF"]


def test_files_that_cannot_be_paired_retract_nothing_and_need_review(started, site, notice):
    notice.files = [site.file(UNRELATED), site.file(CORRECTED)]
    assert started.later() == ["review.needed", "CCCF"]


def test_the_same_pdf_exported_again_gives_no_events(started, notice):
    notice.files[1].content = change(day(9), "AAAF", "BBBF", author="Another export")
    assert notice.files[1].content != FIRST
    assert started.later() == []


def test_a_changed_title_is_looked_into_at_once(started, notice):
    notice.title, notice.files[1].content = f"UPDATE: {notice.title}", CORRECTED
    assert started.changes() == DIFFERENCE


def test_attachments_that_vanish_for_a_while_are_a_failure_and_no_news(started, notice):
    files, notice.files = notice.files, []
    assert started.later(failures=1) == []
    notice.files = files
    assert started.changes() == []


def test_circulars_are_left_alone_after_thirty_days(started, site, notice, clock):
    clock.advance(days=31)
    site.requests.clear()
    started.poll()
    assert not site.asked("circular-")


def test_a_correction_of_what_the_first_poll_loaded_silently_is_news(watcher, site):
    published = site.publish(day(-9), change(day(-1), "AAAF"))
    assert watcher.changes() == []
    published.files[0].content = change(day(-1), "AAAF", "BBBF")
    assert watcher.later() == ["BBBF"]


@pytest.mark.parametrize("same_blob", [True, False])
def test_a_corrected_entry_of_the_history_gives_only_the_difference(started, site, same_blob):
    site.history.append(site.file(FIRST, "h1.pdf", listed=day(9)))
    assert started.later() == ["AAAF", "BBBF"]
    site.history[0].content = CORRECTED
    site.history[0].blob += 0 if same_blob else 100
    assert started.later() == DIFFERENCE


@pytest.mark.parametrize("same_blob", [True, False])
def test_a_cache_that_flips_back_is_no_news_until_it_stays_there(started, site, notice, clock, same_blob):
    old = notice.files[1]
    new = replace(old, content=CORRECTED, blob=old.blob + (0 if same_blob else 100))
    heard = []
    for notice.files[1] in (new, old, new, old):
        heard += started.later()
    assert heard == DIFFERENCE
    clock.advance(days=3)
    assert (started.later(), started.later()) == (["review.needed"], [])


def test_a_version_that_is_dated_before_the_one_we_have_corrects_nothing(started, site):
    def dated(content, year):
        return Reply(200, content, {"Last-Modified": f"Mon, 01 Jan {year} 00:00:00 GMT"})

    site.publish(day(0), site.file(b"", "a.pdf"))
    site.faults["a.pdf"] = dated(CORRECTED, 2024)
    assert started.changes() == ["AAAF", "CCCF"]
    site.faults["a.pdf"] = dated(FIRST, 2018)
    assert started.later() == []


def test_an_entry_of_the_history_is_not_lost_to_old_copies_of_page_and_file(started, site):
    entry = site.file(FIRST, "h1.pdf", listed=day(9))
    site.history, site.faults["h1.pdf"] = [entry], Reply(404)
    started.later(failures=1)
    site.history = []
    started.later()
    site.history, site.faults["h1.pdf"] = [entry], Reply(200, FIRST)
    assert started.later() == ["AAAF", "BBBF"]
    entry.content = CORRECTED
    assert started.later() == []
    site.faults.clear()
    assert started.later() == DIFFERENCE

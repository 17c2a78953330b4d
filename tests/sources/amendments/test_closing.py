"""Polling's reviews close themselves, with the reason, when their cause is gone."""

from sqlalchemy import text, update
from sqlmodel import select

from notifier.demo.server import Reply
from notifier.store.migrate import upgrade
from notifier.store.models.specs import Review
from tests.sources.amendments.samples import UNRELATED, change, day


def reviews(watcher):
    """For each, why it was closed. None while it is open."""
    with watcher.base.database.read() as session:
        return [review.comment for review in session.exec(select(Review).order_by(Review.event))]


def test_what_was_missing_or_kept_failing_closes_once_it_is_read(started, site, clock):
    page = site.publish(day(0))
    site.publish(day(0), site.file(UNRELATED, "a.pdf"))
    late = site.publish(day(0))
    site.publish(day(0))
    site.notices.remove(late)
    site.faults |= {page.path: Reply(403), "a.pdf": Reply(403)}
    for _ in range(5):
        started.poll(failures=2)
        clock.advance(minutes=10)
    started.later()
    assert reviews(started) == [None] * 3
    site.faults.clear()
    site.notices.append(late)
    started.later()
    assert reviews(started) == [
        "Circular 103/26 has appeared in Eurex's list, and has been read.",
        "The page has since loaded, and has been read.",
        "The file has since been downloaded.",
    ]


def test_an_attachment_that_comes_and_goes_is_closed_once_and_then_left_to_a_person(started, site):
    notice = site.publish(day(0), UNRELATED, change(day(9), "AAAF"))
    both = notice.files
    for notice.files in [both, both[:1]] * 3:
        started.later()
    assert reviews(started) == ["The amendment is attached again.", None]


def test_the_upgrade_gives_reviews_without_a_cause_the_one_that_they_would_have(started, site, clock):
    amends = "<p>The Contract Specifications for Futures Contracts and Options Contracts will be amended.</p>"
    counts = "<p>Introduction of two Single Stock Futures pursuant to Annex A</p>"
    page, late = site.publish(day(0)), site.publish(day(0))
    site.publish(day(0), UNRELATED, html=amends)
    site.publish(day(0), change(day(9), "BBBF"), html=counts)
    detached = site.publish(day(0), UNRELATED, change(day(9), "AAAF"))
    site.notices.remove(late)
    site.faults[page.path] = Reply(403)
    for _ in range(5):
        started.poll(failures=1)
        clock.advance(minutes=10)
    del detached.files[1]
    started.later()

    with started.base.database.write() as session:
        causes = select(Review.cause).order_by(Review.event)
        given = session.exec(causes).all()
        session.exec(update(Review).values(cause=None))
        session.exec(text("UPDATE alembic_version SET version_num = '0011'"))
        upgrade(session.connection(), "0012")
        assert session.exec(causes).all() == given
    kinds = {" ".join(cause.split()[:2]) for cause in given}
    assert kinds == {"circular missing:", "not loaded:", "count of", "no change", "no longer"}

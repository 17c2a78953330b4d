from notifier.ingest import check_circular, report
from notifier.specs.origin import Announcement, Origin
from tests.support.desk import brief
from tests.support.pdfs import document, inserted, row

NEW = (inserted(row("NEWF")), inserted(row("NEWG")))


def announcing(count, table="stock_futures"):
    return {"circular": "105/26", "announcements": (Announcement(table, "added", count),)}


def checked(desk, amends=True, **origin):
    return check_circular(
        desk.context, Origin("circular", **origin), [desk.last.sha256], says_it_amends=amends
    )


def test_the_summary_shows_agreement_with_the_circular(desk):
    *_, summary = desk.amend(*NEW, **announcing(2))
    assert [(check.announced, check.found, check.agrees) for check in summary.data.checks] == [(2, 2, True)]
    assert checked(desk, **announcing(2)) == []


def test_a_mismatch_is_reviewed_once(desk):
    *_, review, summary = desk.amend(*NEW, **announcing(3))
    assert "announces 3" in review.data.reason
    assert not summary.data.checks[0].agrees
    assert checked(desk, **announcing(3)) == []


def test_products_announced_for_a_table_that_no_attachment_has_are_reviewed(desk):
    desk.amend(*NEW, **announcing(21, "stock_options"))
    [review] = checked(desk, **announcing(21, "stock_options"))
    assert (review.data.table, review.data.checks[0].found) == ("stock_options", 0)


def test_products_that_came_by_another_route_first_still_count(desk):
    desk.amend(*NEW)
    assert desk.amend(*NEW, row("FILA"), language="de", **announcing(2)) == []
    assert checked(desk, **announcing(2)) == []


def test_a_circular_that_says_it_amends_and_yields_nothing_is_reviewed_once(desk):
    desk.ingest(document("Trading calendar", header=False))
    assert checked(desk, amends=False, circular="105/26") == []
    assert brief(checked(desk, circular="105/26")) == [("needed", None)]
    assert checked(desk, circular="105/26") == []
    assert brief(checked(desk, circular="106/26")) == [("needed", None)]


def test_a_report_is_made_once_however_often_it_is_repeated(desk, clock):
    assert len(report(desk.context, Origin("listing"), "Circular 104/26 is missing.")) == 1
    clock.advance(days=2)
    assert report(desk.context, Origin("listing"), "Circular 104/26 is missing.") == []

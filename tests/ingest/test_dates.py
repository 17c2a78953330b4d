from datetime import date

import pytest

from notifier.ingest import reveal
from notifier.store.legacy import complete_index
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, Desk, brief, futures
from tests.support.pdfs import amendment, closing, inserted, row, struck

RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")
CHANGE = [("changed", "AFRG", ("min_block_tes", "50", "75"))]


@pytest.mark.parametrize(
    ("ending", "origin", "expected"),
    [
        ([closing(JAN_20)], {"effective_date": JAN_27, "announced_date": JAN_13}, JAN_27),
        ([closing(JAN_20)], {"announced_date": JAN_13}, JAN_20),
        ([], {"announced_date": JAN_13}, JAN_13),
        ([], {"listed_date": JAN_13}, JAN_6),
    ],
)
def test_dates_are_trusted_in_order(desk, ending, origin, expected):
    event, _ = desk.ingest(amendment(futures(RAISED), *ending, as_of=JAN_6), **origin)
    assert event.data.effective_date == expected


def test_an_undated_amendment_takes_the_day_of_ingestion_and_says_so(desk):
    event, summary = desk.amend(RAISED, on=None)
    assert event.data.effective_date == date(2026, 12, 21)
    assert "no effective date" in summary.data.notes[0]


def test_clauses_and_reviews_of_an_undated_amendment_say_so_too(desk):
    clause = ("2.6.11 Price Gradations", "The tick is EUR [-0.01-]{+0.05+}.")
    events = desk.ingest(amendment(futures(RAISED), *clause, as_of=None))
    events += desk.amend(row("BAYF", min_block_tes="5075"), on=None, marks=False)
    assert {"clause.changed", "review.needed"} <= {event.type for event in events}
    assert all(event.data.undated for event in events)


def test_on_one_day_the_later_ingestion_wins(desk):
    desk.amend(RAISED)
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"))
    assert desk.value("AFRG") == "100"


def test_a_future_amendment_leaves_todays_spec_until_its_day(desk, clock):
    desk.edition(row("AFRG"), row("BAYF"))
    assert len(brief(desk.amend(RAISED, struck(row("BAYF")), on=NEXT_YEAR))) == 2
    assert (desk.value("AFRG"), desk.value("BAYF")) == ("50", "50")
    clock.advance(days=21)
    assert (desk.value("AFRG"), desk.value("BAYF")) == ("75", "unlisted")


def test_a_late_amendment_fills_in_history_and_says_that_it_is_superseded(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), struck(row("BAYF")), on=JAN_27)
    raised, other, _ = desk.amend(RAISED, row("BAYF", currency="[-EUR-]{+CHF+}"))
    assert [desk.value("AFRG", on=day) for day in (JAN_6, JAN_20, JAN_27)] == ["50", "75", "100"]
    assert desk.value("BAYF") == "unlisted"
    assert "Today: minimum block trade size 100" in raised.data.notes[0]
    assert "no longer lists" in other.data.notes[0]


def test_a_late_amendment_leaves_a_much_later_edition_standing(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    desk.edition(row("AFRG"), row("BAYF"), on=date(2025, 6, 2))
    desk.amend(RAISED, struck(row("BAYF")), inserted(row("NEWF")))
    products = ("AFRG", "BAYF", "NEWF")
    assert [desk.value(product, on=JAN_20) for product in products] == ["75", "unlisted", "50"]
    assert [desk.value(product) for product in products] == ["50", "50", "unlisted"]


def test_what_a_pending_amendment_merely_prints_does_not_undo_a_change_published_after_it(desk):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", currency="[-EUR-]{+CHF+}"), on=NEXT_YEAR)
    desk.amend(RAISED, on=date(2027, 1, 4))
    assert (desk.value("AFRG", on=NEXT_YEAR), desk.value("AFRG", "currency", NEXT_YEAR)) == ("75", "CHF")


def test_context_that_has_not_caught_up_with_the_same_days_change_is_explained(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert brief(desk.amend(row("AFRG"), inserted(row("NEWF")))) == [("added", "NEWF")]
    assert desk.value("AFRG") == "75"


def test_one_change_by_several_routes_makes_one_event(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    rows = (RAISED, struck(row("BAYF")), inserted(row("NEWF")))
    assert len(desk.amend(*rows)) == 4
    assert desk.amend(*rows) == []
    assert desk.ingest(amendment(futures(*rows), title="Exported again")) == []
    assert desk.amend(*rows, row("FILA"), language="de") == []
    assert desk.amend(*rows, on=None) == []
    assert desk.edition(row("AFRG", min_block_tes="75"), row("NEWF"), on=JAN_20) == []


@pytest.mark.parametrize("origin", [{}, {"announced_date": JAN_13}])
def test_an_amendment_that_an_edition_has_caught_gives_the_true_date(desk, origin):
    desk.edition(row("AFRG"))
    assert brief(desk.edition(row("AFRG", min_block_tes="75"), on=JAN_27)) == CHANGE
    retraction, event, _ = desk.amend(RAISED, **origin)
    assert (retraction.data.effective_date, retraction.data.replaced_by) == (JAN_27, event.id)
    assert (brief([event]), event.data.correction) == (CHANGE, "now on 13 January, not 27 January")
    assert desk.value("AFRG", on=JAN_13) == "75"


def test_a_stale_header_does_not_bring_a_pending_change_forward(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED, announced_date=NEXT_YEAR)
    assert desk.amend(RAISED, row("FILA"), on=date(2026, 12, 1)) == []
    assert desk.value("AFRG") == "50"


def test_a_change_that_is_brought_forward_or_put_off_is_reported(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED, announced_date=NEXT_YEAR)
    _, sooner, _ = desk.amend(RAISED, row("FILA"), announced_date=date(2027, 1, 4))
    assert (brief([sooner]), sooner.data.correction) == (CHANGE, "now on 4 January, not 11 January")
    review, _ = desk.amend(RAISED, row("FILB"), announced_date=date(2027, 2, 1))
    assert (review.product_ids, review.data.proposal.effective_date) == (["AFRG"], date(2027, 2, 1))


def test_a_change_that_is_undone_and_made_again_is_news_each_time(desk):
    back = row("AFRG", min_block_tes="[-75-]{+50+}")
    counts = [
        len(brief(desk.amend(cells, on=day)))
        for cells, day in ((RAISED, JAN_13), (back, JAN_20), (RAISED, JAN_27))
    ]
    assert counts == [1, 1, 1]


def test_on_a_first_poll_only_pending_changes_are_told(desk):
    assert desk.amend(RAISED, alert="if_pending") == []
    assert desk.value("AFRG") == "75"
    assert len(desk.amend(inserted(row("NEWF")), on=NEXT_YEAR, alert="if_pending")) == 2


def test_a_history_entry_listed_as_pending_is_told_despite_a_stale_header(desk):
    assert brief(desk.amend(RAISED, alert="if_pending", history_entry=True, listed_date=NEXT_YEAR)) == CHANGE


def test_what_a_first_poll_hid_can_be_revealed_after_a_search_has_indexed_it(context):
    Desk(context).amend(RAISED, alert="if_pending")
    complete_index(context.database)
    assert reveal(context, JAN_20) == []
    assert brief(reveal(context, JAN_13)) == CHANGE
    assert reveal(context, JAN_13) == []

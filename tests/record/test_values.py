"""A field's value is that of its last change, with the day since which it holds and how sure it is."""

from datetime import date

import pytest

from notifier.ingest import propose_postponement
from notifier.specs.events import Change
from notifier.specs.origin import Origin
from notifier.specs.wording import describe
from notifier.use_cases import reviews
from tests.ledger.papers import RAISED, misread_amendment
from tests.record.support import in_list, jan
from tests.support.desk import NEXT_YEAR
from tests.support.lists import FILLERS, give_file, list_file
from tests.support.pdfs import inserted, row, struck


@pytest.fixture(autouse=True)
def baseline(office):
    office.edition(row("AFRG"))
    office.list(in_list("AFRG"), in_list("FDAX"), on=jan(6))


def test_an_amendment_is_pending_until_its_day_and_then_the_source(office):
    [event, _] = office.amend(RAISED, circular="105/26")
    assert office.term("AFRG", jan(12)) == ("50", jan(6), "baseline")
    assert office.pending("AFRG", jan(12)) == [("min_block_tes", "50", "75", jan(13), "announced")]
    after = office.record("AFRG", jan(13)).to_json()
    assert after["pending"] == []
    assert after["terms"]["min_block_tes"] == {
        **{"value": "75", "since": "2025-01-13", "state": "announced"},
        **{"circular": "105/26", "event": event.id, "table": "stock_futures"},
    }


def test_nothing_is_known_before_the_first_source(office):
    assert office.find("AFRG", jan(5)) == office.all(jan(5)) == []


@pytest.mark.parametrize("shown_on", [10, 13, 15])
def test_a_list_that_is_early_or_late_confirms_and_moves_no_date(office, shown_on):
    office.amend(RAISED)
    office.list(in_list("AFRG", min_block_tes="75"), in_list("FDAX"), on=jan(shown_on))
    assert office.term("AFRG", jan(12)) == ("50", jan(6), "baseline")
    assert office.term("AFRG", jan(13)) == ("75", jan(13), "confirmed")


def test_a_move_of_the_list_sets_the_value_until_the_rule_book_changes_it(office):
    [moved] = office.list(in_list("AFRG", min_block_tes="60"), in_list("FDAX"), on=jan(8))
    office.amend(RAISED, on=jan(20))
    assert office.term("AFRG", jan(8)) == ("60", jan(8), "confirmed")
    assert office.record("AFRG", jan(8)).terms["min_block_tes"].evidence.event == moved.id
    assert office.pending("AFRG", jan(8)) == [("min_block_tes", "60", "75", jan(20), "announced")]
    assert office.term("AFRG", jan(20))[:2] == ("75", jan(20))


def test_since_is_the_start_of_the_run_and_the_source_its_amendment(office):
    office.list(in_list("AFRG", min_block_tes="75"), in_list("FDAX"), on=jan(8))
    office.amend(RAISED, on=jan(20), circular="105/26")
    assert office.term("AFRG", jan(27)) == ("75", jan(8), "confirmed")
    assert office.record("AFRG", jan(27)).terms["min_block_tes"].evidence.circular == "105/26"


def test_a_value_that_returns_starts_a_new_run(office):
    office.amend(RAISED)
    office.amend(row("AFRG", min_block_tes="[-75-]{+50+}"), on=jan(20))
    assert office.term("AFRG", jan(27))[:2] == ("50", jan(20))


def test_a_move_against_a_due_decision_sets_nothing_and_is_disputed(office):
    office.amend(RAISED)
    [review] = office.list(in_list("AFRG", min_block_tes="80"), in_list("FDAX"), on=jan(13))
    term = office.record("AFRG", jan(14)).terms["min_block_tes"]
    assert (term.value, term.state, term.certainty.review, term.also) == ("75", "disputed", review.id, ())


def test_a_list_that_stays_makes_the_value_overdue(office):
    office.amend(RAISED)
    office.list(in_list("AFRG"), in_list("FDAX"), on=jan(15))
    assert office.term("AFRG", jan(15)) == ("75", jan(13), "announced")
    office.list(in_list("AFRG"), in_list("FDAX"), on=jan(16))
    assert office.term("AFRG", jan(16)) == ("75", jan(13), "overdue")


def test_a_change_of_unknown_date_has_no_since_until_the_list_shows_it(office, clock):
    office.amend(RAISED, on=None)
    found = office.context.today()
    assert office.term("AFRG", found) == ("75", None, "undated")
    clock.advance(days=2)
    office.list(in_list("AFRG", min_block_tes="75"), in_list("FDAX"), on=None)
    shown = office.context.today()
    assert office.term("AFRG", shown) == ("75", shown, "confirmed")
    assert office.term("AFRG", found) == ("75", None, "undated")


def test_an_introduction_is_pending_with_its_terms(office):
    office.amend(inserted(row("NEWF")))
    coming = office.record("NEWF", jan(8))
    assert (coming.listed, coming.name, coming.terms) == (False, "NEWF AG", {})
    assert office.pending("NEWF", jan(8))[0] == ("listed", "no", "yes", jan(13), "announced")
    assert {change.field: change.new for change in coming.pending} == {
        "listed": "yes",
        **{field: value for field, value in office.record("NEWF", jan(13)).values.items() if field != "name"},
    }


def test_a_delisted_product_keeps_its_last_terms_though_the_list_lags(office):
    office.amend(struck(row("AFRG")))
    assert office.pending("AFRG", jan(12)) == [("listed", "yes", "no", jan(13), "announced")]
    gone = office.record("AFRG", jan(13))
    assert (gone.listed, gone.listing.since, gone.values["min_block_tes"]) == (False, jan(13), "50")


def test_a_product_that_the_list_lacks_is_delisted_once_the_next_list_agrees(office):
    office.list(in_list("AFRG"), on=jan(10))
    missing = office.record("FDAX", jan(10))
    assert missing.listed and "lacks it" in missing.remarks[0]
    office.list(in_list("AFRG"), on=jan(13))
    assert [office.record("FDAX", jan(day)).listed for day in (9, 10, 13)] == [True, False, False]


def test_a_gap_of_one_list_leaves_no_trace(office):
    before = office.record("FDAX", jan(13))
    office.list(in_list("AFRG"), on=jan(10))
    office.list(in_list("AFRG"), in_list("FDAX"), in_list("NEWF"), on=jan(13))
    assert office.record("FDAX", jan(13)) == before
    assert office.record("FDAX", jan(10)).listed


def test_a_flood_sets_values_that_are_in_review_until_a_person_has_looked(office):
    rows = [cells | {"CONTRACT_SIZE": "10"} for cells in (in_list("AFRG"), in_list("FDAX"), *FILLERS)]
    [review] = give_file(office.context, list_file(rows), jan(8)).events
    assert office.term("FDAX", jan(8), "contract_size") == ("10", jan(8), "in_review")
    reviews.dismiss(office.context, review.id)
    assert office.term("FDAX", jan(8), "contract_size") == ("10", jan(8), "baseline")


@pytest.mark.parametrize(("mended_on", "value_between"), [(jan(10), "100"), (date(2025, 3, 10), "10")])
def test_a_flood_that_is_soon_taken_back_leaves_no_trace(office, mended_on, value_between):
    rows = [cells | {"CONTRACT_SIZE": "10"} for cells in (in_list("AFRG"), in_list("FDAX"), *FILLERS)]
    give_file(office.context, list_file(rows), jan(8))
    office.list(in_list("AFRG"), in_list("FDAX"), on=mended_on)
    assert office.term("FDAX", jan(9), "contract_size")[0] == value_between
    assert office.term("FDAX", mended_on, "contract_size")[0] == "100"


def test_a_told_move_is_disputed_by_an_amendment_that_comes_after_it(office):
    office.list(in_list("AFRG", min_block_tes="80"), in_list("FDAX"), on=jan(14))
    [review] = [event for event in office.amend(RAISED) if event.type == "review.needed"]
    term = office.record("AFRG", jan(14)).terms["min_block_tes"]
    assert (term.value, term.state, term.certainty.review) == ("80", "disputed", review.id)
    assert term.certainty.doubt == "An amendment has 75 from 13 January 2025."


def test_a_contradicted_introduction_says_that_a_mirror_needs_a_new_export(office):
    office.amend(inserted(row("NEWF")))
    [review] = office.list(in_list("AFRG"), in_list("FDAX"), in_list("NEWF", min_block_tes="10"), on=jan(13))
    assert review.data.export_needed


def test_an_open_review_is_pending_and_then_a_doubt_about_the_value(office):
    [review, _] = misread_amendment(office, RAISED)
    assert office.term("AFRG", jan(12))[2] == "baseline"
    assert office.pending("AFRG", jan(12)) == [("min_block_tes", "50", "75", jan(13), "in_review")]
    term = office.record("AFRG", jan(13)).terms["min_block_tes"]
    assert (term.value, term.state, term.certainty.review) == ("50", "in_review", review.id)


def test_a_later_change_ends_the_doubt_of_an_older_review(office):
    misread_amendment(office, RAISED)
    office.amend(row("AFRG", min_block_tes="[-50-]{+100+}"), on=jan(20))
    assert (office.term("AFRG", jan(20)), office.pending("AFRG", jan(20))) == (
        ("100", jan(20), "announced"),
        [],
    )


def test_a_proposed_postponement_is_a_doubt_before_and_after_the_day(office):
    office.amend(RAISED, on=NEXT_YEAR, circular="105/26")
    origin = Origin("circular", "https://example.test/002-27", "002/27")
    propose_postponement(
        office.context, origin, "105/26", NEXT_YEAR.replace(month=2), cancelled=False, text="Words"
    )
    [change] = office.record("AFRG", jan(20)).pending
    term = office.record("AFRG", NEXT_YEAR).terms["min_block_tes"]
    assert change.certainty == term.certainty
    assert (term.state, term.certainty.doubt) == ("in_review", "It may be postponed to 11 February 2027.")


def test_a_product_that_is_back_keeps_its_terms_but_for_those_that_have_moved(office):
    office.edition(row("AFRG", name="Air France-KLM"), on=jan(6))
    for day in (7, 8):
        office.list(in_list("FDAX"), on=jan(day))
    back, moved = office.list(in_list("AFRG", min_block_tes="60"), in_list("FDAX"), on=jan(9))
    assert (back.type, back.to_json()["data"]["terms"]) == ("product.added", {})
    assert moved.data.changes == {"min_block_tes": Change(old="50", new="60")}
    assert office.record("AFRG", jan(9)).name == "Air France-KLM"
    assert office.term("AFRG", jan(9), "contract_size") == ("100", jan(6), "baseline")


def test_a_new_index_future_is_told_without_its_system_size(office):
    future = in_list("FESX", product_type="INDEX FUTURES", contract_size="1", contract_value="10")
    [added] = office.list(in_list("AFRG"), in_list("FDAX"), future, on=jan(7))
    assert added.data.terms == office.record("FESX", jan(7)).values
    assert "contract size" not in describe(added)


def test_a_new_value_per_point_in_the_list_is_as_severe_as_a_new_size(office):
    for day, value in ((7, "10"), (8, "5")):
        future = in_list("FESX", product_type="INDEX FUTURES", contract_size="1", contract_value=value)
        [event] = office.list(in_list("AFRG"), in_list("FDAX"), future, on=jan(day))
    assert (list(event.data.changes), event.data.severity) == (["contract_value"], "high")


def test_a_list_that_was_early_can_go_back_on_the_eve_to_a_value_of_its_own(office):
    office.amend(RAISED, on=jan(20))
    for day, size in ((7, "60"), (14, "75"), (17, "60")):
        [moved] = office.list(in_list("AFRG", min_block_tes=size), in_list("FDAX"), on=jan(day))
    assert moved.type == "product.changed"
    assert office.term("AFRG", jan(17)) == ("60", jan(17), "confirmed")

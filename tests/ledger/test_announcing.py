"""Which events a document gives, and in which order."""

import pytest

from tests.ledger.papers import (
    JUNE,
    RAISE,
    RAISED,
    actions,
    alpha,
    answer,
    imported,
    misread_amendment,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, NEXT_YEAR, brief
from tests.support.pdfs import amendment, inserted, row, struck, table

RENAMED = alpha("[-AAAF-]{+AAAG+}")


def test_a_change_of_id_comes_before_the_addition_that_takes_the_id(desk):
    desk.edition(row("AAAF", name="Alpha AG"))
    events = desk.amend(inserted(row("AAAF", name="Beta AG")), row("[-AAAF-]{+AAAG+}", name="Alpha AG"))
    assert brief(events) == [("changed", "AAAG", ("product_id", "AAAF", "AAAG")), ("added", "AAAF")]


def test_a_removal_comes_before_the_change_of_id_that_takes_the_id(desk):
    desk.edition(row("AAAF", name="Alpha AG"), row("BBBF", name="Beta AG"))
    events = desk.amend(row("[-BBBF-]{+AAAF+}", name="Beta AG"), struck(row("AAAF", name="Alpha AG")))
    assert brief(events) == [("removed", "AAAF"), ("changed", "AAAF", ("product_id", "BBBF", "AAAF"))]


def test_a_removal_is_of_high_severity_and_tells_of_a_missed_amendment(desk):
    desk.edition(row("AFRG"))
    event, _ = desk.amend(struck(row("AFRG", min_block_tes="75")))
    assert (event.data.severity, event.data.basis) == ("high", "redline")
    assert "was 50, not the struck 75: an earlier amendment was missed" in event.data.notes[0]


def test_a_struck_row_may_have_columns_that_were_unknown(desk):
    imported(desk, row("AFRG"))
    event, _ = desk.amend(struck(row("AFRG")))
    assert (event.data.values["currency"], event.data.notes) == ("EUR", [])


def test_an_addition_has_the_basis_of_its_source_and_no_changes(desk):
    desk.edition()
    events = desk.amend(inserted(row("NEWF")), row("NEWG"))[:-1]
    misread_amendment(desk, inserted(row("NEWH")), on=JAN_20)
    events += answer(desk)
    assert [event.data.basis for event in events] == ["redline", "stored", "review"]
    assert "changes" not in events[0].to_json()["data"]


@pytest.mark.parametrize("edit", [struck(alpha()), RENAMED], ids=["removal", "change of ID"])
def test_what_a_person_confirms_has_the_basis_review(desk, edit):
    desk.edition(alpha())
    misread_amendment(desk, edit)
    assert [event.data.basis for event in answer(desk)] == ["review"]


def test_a_change_of_id_has_the_basis_redline(desk):
    assert desk.amend(RENAMED)[0].data.basis == "redline"


def test_a_first_sight_has_no_basis_and_needs_no_word_about_its_date(desk):
    event, _ = desk.amend(row("NEWF"), marks=False, on=None)
    assert (event.type, event.data.basis, event.data.notes) == ("product.observed", None, [])


def test_only_a_change_whose_marks_are_lost_has_an_unknown_direction(desk):
    desk.edition(row("AFRG"))
    events = desk.amend(RAISED, on=None)[0], desk.amend(row("NEWF"), marks=False, on=None)[0]
    assert [[note.partition(":")[0] for note in event.data.notes] for event in events] == [
        ["The date is unknown"]
    ] * 2


def test_an_addition_gives_the_inserted_values_and_a_change_of_its_day_comes_on_top(desk):
    desk.amend(RAISED)
    events = desk.amend(inserted(row("AFRG")))
    assert brief(events) == [("added", "AFRG")]
    assert (events[0].data.values["min_block_tes"], desk.value("AFRG")) == ("50", "75")


def test_a_product_that_is_added_and_seen_on_one_day_is_added_once(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")))
    assert brief(desk.amend(row("NEWF"), marks=False)) == []
    assert actions(desk, "NEWF") == ["added"]


def test_a_late_removal_says_that_the_product_is_listed_again(desk):
    desk.amend(inserted(alpha()), on=JUNE)
    event, _ = desk.amend(struck(alpha()))
    assert event.data.notes == ["A later document lists this product again."]


def test_a_late_change_says_nothing_of_other_fields_that_have_changed_since(desk):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", min_block_tes="75", currency="[-EUR-]{+CHF+}"), on=JUNE)
    [event] = [event for event in desk.amend(RAISED) if event.data.changes.keys() == {"min_block_tes"}]
    assert event.data.notes == []


def test_a_late_change_is_not_superseded_by_one_that_is_still_to_come(desk):
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=NEXT_YEAR)
    assert desk.amend(RAISED)[0].data.notes == []


def test_a_change_that_an_edition_catches_points_at_its_page(desk):
    desk.edition(row("AFRG"))
    [event] = desk.edition(row("AFRG", min_block_tes="75"), on=JAN_20)
    assert event.data.source.page == 1


def test_a_change_without_a_missed_amendment_or_an_unmarked_cell_has_no_notes(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    *events, _ = desk.amend(RAISED, row("BAYF", currency="CHF"))
    assert [event.data.notes for event in events] == [[], []]


def test_a_first_sight_stands_when_an_older_row_shows_the_same(desk):
    desk.amend(row("NEWF"), marks=False, on=JAN_20)
    assert brief(desk.amend(row("NEWF"), RAISED)) == [RAISE]


def test_a_first_sight_is_retracted_with_its_document(desk):
    desk.amend(row("NEWF"), marks=False)
    assert brief(take_back(desk)) == [("retracted", "NEWF")]


def test_a_first_sight_is_retracted_when_an_older_amendment_shows_that_the_row_lags(desk):
    desk.amend(row("AFRG"), marks=False, on=JAN_20)
    assert brief(desk.amend(RAISED)) == [("retracted", "AFRG"), RAISE]


def test_a_first_sight_is_retracted_when_an_older_amendment_shows_that_its_id_is_gone(desk):
    desk.amend(alpha(), marks=False, on=JAN_20)
    desk.amend(alpha(), RAISED, on=JAN_6)
    assert ("retracted", "AAAF") in brief(desk.amend(RENAMED))


def test_a_first_sight_stands_when_a_later_edition_comes(desk):
    desk.amend(row("NEWF"), marks=False)
    assert desk.edition(row("NEWF", min_block_tes="75"), on=JUNE) == []


def test_that_a_product_first_seen_is_new_is_news(desk):
    desk.amend(row("NEWF"), marks=False)
    assert brief(desk.amend(inserted(row("NEWF")))) == [("added", "NEWF")]


def test_a_product_class_is_told_once(desk):
    edited = {"name": "Index Options", "allocation_scheme": "[-Time-]{+Pro Rata+}"}
    desk.ingest(amendment(table("allocation_scheme", edited)))
    assert brief(desk.ingest(amendment(table("allocation_scheme", edited, {"name": "Bond Options"})))) == []


def test_a_change_of_id_does_not_wait_for_an_event_that_frees_nothing(desk):
    desk.edition(alpha(), row("AFRG"))
    events = desk.amend(inserted(row("NEWF")), RENAMED, RAISED)
    assert [line[1] for line in brief(events)] == ["NEWF", "AAAG", "AFRG"]


def test_an_addition_stands_when_the_first_edition_has_more_of_its_values_on_that_day(desk):
    imported(desk, alpha(), complete=True)
    assert ("added", "AFRG") in brief(desk.amend(row("AFRG", currency="tbd"), inserted(row("NEWF"))))
    assert desk.edition(alpha(), row("AFRG"), row("NEWF"), on=JAN_13) == []

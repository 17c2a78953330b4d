"""Which products a table lists."""

import pytest

from notifier.ingest import withdraw
from tests.ledger.papers import (
    FEB_3,
    JULY,
    JUNE,
    RAISE,
    RAISED,
    actions,
    alpha,
    answer,
    beta,
    excerpt,
    imported,
    misread_amendment,
    misread_edition,
    open_reviews,
    take_back,
)
from tests.support.desk import FILLERS, JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

RENAMED = alpha("[-AAAF-]{+AAAG+}")


def test_an_edition_removes_the_rest_once_an_amendment_explains_enough_of_what_it_lacks(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    desk.edition(on=JAN_20)
    assert brief(desk.amend(struck(row("AFRG")))) == [("removed", "AFRG"), ("removed", "BAYF")]
    assert open_reviews(desk) == []


def test_a_product_that_one_edition_lacks_is_added_by_the_next_that_prints_it(desk):
    desk.edition(row("AFRG"))
    desk.edition(on=JAN_13)
    assert brief(desk.edition(row("AFRG"), on=JAN_20)) == [("added", "AFRG")]


def test_after_sixty_days_an_edition_removes_what_an_amendment_added(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")))
    assert brief(desk.edition(on=JUNE)) == [("removed", "NEWF")]
    assert brief(desk.edition(row("NEWF"), on=JULY)) == [("added", "NEWF")]


def test_a_past_removal_does_not_explain_why_an_edition_lacks_a_product_that_came_back(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    desk.amend(inserted(alpha()), on=JAN_27)
    assert brief(desk.edition(on=JUNE)) == [("removed", "AAAF")]


def test_the_coming_removal_of_its_old_id_does_not_explain_why_an_edition_lacks_a_product(desk):
    desk.edition(alpha())
    desk.amend(RENAMED, inserted(beta("AAAF")))
    desk.amend(struck(beta("AAAF")), on=JULY)
    assert brief(desk.edition(beta("AAAF"), on=JUNE)) == [("removed", "AAAG")]


def test_an_edition_removes_a_product_that_an_amendment_of_its_day_only_changes(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert ("removed", "AFRG") in brief(desk.edition(on=JAN_13))


def test_an_edition_does_not_remove_what_an_amendment_of_its_day_prints_for_the_first_time(desk):
    desk.edition(on=JAN_13)
    assert brief(desk.amend(row("NEWF"), marks=False)) == [("added", "NEWF")]
    assert desk.value("NEWF") == "50"


def test_the_first_edition_drops_in_silence_what_only_old_amendments_print(desk):
    desk.amend(RAISED, row("BAYF"), row("CONF"))
    assert desk.edition(on=JUNE) == []
    assert desk.value("BAYF") == "unlisted"


def test_the_first_edition_asks_before_it_drops_over_a_tenth_of_an_import(desk):
    imported(desk, row("AFRG"), row("BAYF"))
    desk.amend(RAISED, row("BAYF"))
    [review] = desk.edition(on=JUNE)
    assert (review.data.product_ids, desk.value("BAYF")) == (["AFRG", "BAYF"], "50")


def test_the_first_edition_does_not_drop_over_a_tenth_of_an_older_one_that_comes_late(desk):
    desk.edition(on=JUNE)
    desk.edition(row("AFRG"), row("BAYF"))
    assert [review.product_ids for review in open_reviews(desk)] == [["AFRG", "BAYF"]]


def test_a_later_edition_asks_before_it_drops_over_a_tenth_that_amendments_added(desk):
    desk.edition()
    desk.amend(inserted(row("AFRG")), inserted(row("BAYF")))
    assert brief(desk.edition(on=JUNE)) == [("needed", None)]


def test_the_first_edition_is_silent_about_all_in_which_it_differs_from_an_import(desk):
    imported(desk, row("AFRG", min_block_tes="25"), row("BAYF"))
    assert desk.edition(row("AFRG"), row("NEWF"), on=JAN_20) == []
    assert [desk.value(product) for product in ("AFRG", "BAYF", "NEWF")] == ["50", "unlisted", "50"]


def test_the_first_edition_is_silent_although_its_marks_are_lost(desk):
    events = misread_edition(desk, row("AFRG"), reading={"marks_lost": True, "unclear": ["currency"]})
    assert brief(events) == [("needed", "AFRG")]


@pytest.mark.parametrize("complete", [False, True])
def test_an_announced_import_adds_products_unless_it_is_the_first_baseline(desk, complete):
    assert imported(desk, row("AFRG"), announce=True, complete=complete) == []
    assert brief(imported(desk, row("NEWF"), on=JAN_20, announce=True)) == [("added", "NEWF")]


def test_an_import_removes_nothing(desk):
    desk.edition(row("AFRG"))
    imported(desk, *FILLERS, on=JAN_20, complete=True)
    desk.amend(row("AFRG", currency="[-EUR-]{+CHF+}"), on=JAN_13)
    assert (desk.value("AFRG"), open_reviews(desk)) == ("50", [])


def test_an_excerpt_does_not_make_a_table_known_whole(desk):
    excerpt(desk, row("AFRG"), on=JAN_6)
    assert brief(desk.amend(RAISED, row("BAYF"))) == [RAISE]


def test_a_product_stays_added_when_the_baseline_before_it_is_withdrawn(desk):
    imported(desk, *FILLERS, complete=True)
    desk.edition(on=JAN_13)
    baseline = desk.last.sha256
    desk.edition(row("NEWF"), on=JAN_20)
    withdraw(desk.context, baseline)
    assert actions(desk, "NEWF") == ["added"]


def test_a_row_that_is_printed_long_after_its_removal_is_an_addition(desk):
    desk.amend(struck(row("BAYF")))
    assert brief(desk.amend(row("BAYF"), RAISED, on=JUNE)) == [("added", "BAYF"), RAISE]


@pytest.mark.parametrize("size", ["100", "10"])
def test_an_undated_addition_does_not_bring_a_removed_product_back(desk, size):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    assert brief(desk.amend(inserted(alpha(contract_size=size)), on=None)) == []
    assert desk.value("AAAF") == "unlisted"


def test_an_undated_addition_counts_although_a_copy_was_withdrawn(desk):
    desk.amend(inserted(row("NEWG")), row("FILA"), on=None)
    take_back(desk)
    assert brief(desk.amend(inserted(row("NEWG")), on=None)) == [("added", "NEWG")]


def test_what_a_repeated_addition_prints_besides_counts(desk):
    desk.amend(inserted(row("NEWF")), announced_date=JAN_13)
    events = desk.amend(inserted(row("NEWF", contract_size="10")), on=JAN_20)
    assert brief(events) == [("changed", "NEWF", ("contract_size", "100", "10"))]


def test_after_a_year_an_addition_is_no_reprint_and_says_that_the_product_is_listed(desk):
    desk.amend(inserted(row("NEWF")))
    event, _ = desk.amend(inserted(row("NEWF")), on=NEXT_YEAR)
    assert event.type == "product.added"
    assert "list this product already" in event.data.notes[0]


def test_an_inserted_row_that_differs_from_the_listed_product_is_only_a_change(desk):
    desk.edition(row("AFRG"))
    event, _ = desk.amend(inserted(row("AFRG", min_block_tes="75")))
    assert (brief([event]), event.data.basis) == ([RAISE], "redline")
    assert "list this product already" in event.data.notes[0]


@pytest.mark.parametrize("edit", [alpha(min_block_tes="[-50-]{+75+}"), RENAMED], ids=["cell", "ID"])
def test_a_change_of_a_removed_product_is_a_review(desk, edit):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    review, _ = desk.amend(edit, on=JAN_20)
    assert review.data.reason.endswith("not listed on that day: an amendment removes it on 13 January 2025.")
    assert (desk.value("AAAF"), desk.value("AAAG")) == ("unlisted", "unlisted")


def test_a_change_of_a_product_that_is_still_to_be_added_is_a_review(desk):
    desk.amend(inserted(row("AFRG")), on=JUNE)
    review, _ = desk.amend(RAISED)
    assert review.data.reason.endswith("not listed on that day: an amendment adds it on 2 June 2025.")


def test_a_second_edition_that_prints_a_removed_product_is_a_review_that_can_add_it_again(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()))
    desk.edition(alpha(), on=JAN_20)
    [review] = desk.edition(alpha(), on=JAN_27)
    assert review.data.reason.endswith("although an amendment removes it on 13 January 2025.")
    assert review.data.proposal.text.startswith("Add AAAF with ")
    assert brief(answer(desk)) == [("added", "AAAF")]


def test_a_second_edition_that_prints_an_old_id_is_a_review_until_one_catches_up(desk):
    desk.edition(alpha())
    desk.amend(RENAMED)
    desk.edition(alpha(), on=JAN_20)
    [review] = desk.edition(alpha(), on=JAN_27)
    assert "an amendment changes the ID AAAF to AAAG on" in review.data.reason
    assert review.data.proposal is None
    desk.edition(alpha("AAAG"), on=FEB_3)
    assert open_reviews(desk) == []


@pytest.mark.parametrize(
    ("edit", "printed", "act"),
    [
        (inserted(beta()), [alpha(), beta()], "adds it"),
        (struck(alpha()), [], "removes it"),
        (RENAMED, [alpha("AAAG")], "changes the ID AAAF to AAAG"),
    ],
    ids=["addition", "removal", "change of ID"],
)
def test_a_second_edition_that_follows_a_withdrawn_decision_is_a_review(desk, edit, printed, act):
    desk.edition(alpha())
    desk.amend(edit)
    take_back(desk)
    assert desk.edition(*printed, on=JAN_20) == []
    [review] = desk.edition(*printed, on=JAN_27)
    assert review.data.reason.endswith(f"the amendment that {act} was corrected or withdrawn.")


def test_an_excerpt_between_two_editions_that_lack_an_added_product_does_not_excuse_them(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")))
    desk.edition(on=JAN_20)
    excerpt(desk, row("FILA"), on=JAN_27)
    [review] = desk.edition(on=FEB_3)
    assert (review.data.absent, review.data.product_ids, review.data.severity) == (True, ["NEWF"], "high")


def classes(*names):
    return table("allocation_scheme", *({"name": name} for name in names))


CLASSES = [f"Options of Class {letter}" for letter in "ABCDEFGHIJK"]


def test_a_product_class_that_an_edition_lacks_is_removed_by_its_name(desk):
    desk.ingest(consolidated(classes("Index Options", *CLASSES)))
    [event] = desk.ingest(consolidated(classes(*CLASSES), as_of=JAN_20))
    assert (event.type, event.data.product_id, event.data.name) == ("product.removed", None, "Index Options")
    assert desk.ingest(consolidated(classes(*CLASSES), as_of=JAN_27)) == []


def test_a_review_of_missing_product_classes_gives_names_and_no_ids(desk):
    desk.ingest(consolidated(classes("Index Options", "Bond Options")))
    [review] = desk.ingest(consolidated(classes("Bond Options"), as_of=JAN_20))
    assert (review.data.text, review.data.product_ids) == ("Index Options", [])


def test_a_second_edition_that_lacks_an_added_product_class_is_a_review_without_ids(desk):
    desk.ingest(consolidated(classes("Bond Options")))
    desk.ingest(amendment(table("allocation_scheme", inserted({"name": "Index Options"}))))
    desk.ingest(consolidated(classes("Bond Options"), as_of=JAN_20))
    [review] = desk.ingest(consolidated(classes("Bond Options"), as_of=JAN_27))
    assert (review.data.text, review.data.product_id, review.data.product_ids) == ("Index Options", None, [])


def test_an_addition_that_is_reprinted_is_not_told_again(desk):
    desk.amend(inserted(row("NEWF")), announced_date=JAN_13)
    assert brief(desk.amend(inserted(row("NEWF")), on=JAN_20)) == []


def test_of_two_additions_of_one_day_the_later_wins_although_only_a_header_dates_it(desk):
    desk.amend(inserted(row("NEWF")), announced_date=JAN_13)
    desk.amend(inserted(row("NEWF", contract_size="10")))
    assert desk.value("NEWF", "contract_size") == "10"


def test_an_answer_adds_its_product_once_the_document_that_listed_it_is_withdrawn(desk):
    desk.amend(row("AFRG"), row("FILA", currency="[-EUR-]{+CHF+}"))
    first = desk.last.sha256
    misread_amendment(desk, RAISED, on=JAN_20)
    answer(desk)
    desk.edition(row("AFRG", min_block_tes="75"), on=JUNE)
    assert ("added", "AFRG") in brief(withdraw(desk.context, first))

"""A row in doubt states nothing, and is a review until another document answers it."""

import pytest

from tests.ledger.papers import (
    JULY,
    JUNE,
    RAISED,
    alpha,
    beta,
    excerpt,
    misread_amendment,
    misread_edition,
    open_reviews,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, brief
from tests.support.pdfs import inserted, row, struck


@pytest.fixture
def doubted(desk):
    """A Desk on which the redline that raises AFRG's block size is in doubt."""
    desk.edition(row("AFRG"))
    assert brief(misread_amendment(desk, RAISED)) == [("needed", "AFRG")]
    return desk


def test_withdrawing_its_document_ends_the_doubt(doubted):
    take_back(doubted)
    assert open_reviews(doubted) == []


@pytest.mark.parametrize("copy", [RAISED, struck(row("AFRG"))], ids=["the same cell", "the whole row"])
def test_the_marks_of_another_copy_answer_it(doubted, copy):
    doubted.amend(copy, row("FILA"), language="de")
    assert open_reviews(doubted) == []


@pytest.mark.parametrize(
    ("other", "day"),
    [(RAISED, JAN_20), (row("AFRG"), JAN_13), (row("AFRG", currency="[-EUR-]{+CHF+}"), JAN_13)],
    ids=["another day", "unmarked", "another cell"],
)
def test_another_amendment_does_not_answer_it(doubted, other, day):
    doubted.amend(other, inserted(row("NEWF")), on=day)
    assert len(open_reviews(doubted)) == 1


def test_a_copy_that_is_in_doubt_too_does_not_answer_it(doubted):
    misread_amendment(doubted, RAISED, row("FILA"))
    assert len(open_reviews(doubted)) == 1


def test_it_is_asked_again_when_the_copy_that_answered_it_is_withdrawn(doubted):
    doubted.amend(RAISED, row("FILA"), language="de")
    take_back(doubted)
    assert len(open_reviews(doubted)) == 1


def test_a_row_of_its_own_document_about_the_same_id_does_not_answer_it(desk):
    desk.edition(alpha())
    misread_amendment(desk, alpha("[-AAAF-]{+AAAG+}"), inserted(beta("AAAF")))
    assert [review.product_id for review in open_reviews(desk)] == ["AAAG"]


def test_a_row_about_the_product_that_has_its_former_id_does_not_answer_it(desk):
    desk.edition(alpha())
    desk.amend(alpha("[-AAAF-]{+AAAG+}"))
    misread_amendment(desk, alpha("AAAG", min_block_tes="[-50-]{+75+}"), on=JAN_20)
    desk.amend(inserted(beta("AAAF")), on=JAN_20)
    assert len(open_reviews(desk)) == 1


@pytest.mark.parametrize(
    ("size", "day", "left_open"),
    [("75", JAN_20, 0), ("50", JUNE, 0), ("50", JAN_20, 1), ("75", JAN_13, 1)],
    ids=["as it was read", "after sixty days", "perhaps lagging", "of the same day"],
)
def test_a_later_edition_answers_it_unless_that_may_lag(doubted, size, day, left_open):
    doubted.edition(row("AFRG", min_block_tes=size), on=day)
    assert len(open_reviews(doubted)) == left_open


@pytest.mark.parametrize(("product", "left_open"), [("AFRG", 0), ("FILA", 1)])
def test_an_excerpt_answers_it_only_if_it_prints_the_row(doubted, product, left_open):
    excerpt(doubted, row(product), on=JUNE)
    assert len(open_reviews(doubted)) == left_open


def test_an_edition_whose_row_is_in_doubt_too_does_not_answer_it(doubted):
    misread_edition(doubted, row("AFRG", min_block_tes="75"), on=JUNE)
    assert [review.effective_date for review in open_reviews(doubted)] == [JAN_13, JUNE]


@pytest.mark.parametrize(("printed", "left_open"), [([], 0), ([row("AFRG")], 1)], ids=["lacks", "prints"])
def test_the_next_edition_answers_a_doubted_removal_if_it_lacks_the_product(desk, printed, left_open):
    desk.edition(row("AFRG"))
    misread_amendment(desk, struck(row("AFRG")))
    desk.edition(*printed, on=JAN_20)
    assert len(open_reviews(desk)) == left_open


def test_the_next_edition_answers_a_doubted_removal_although_it_prints_the_products_former_id(desk):
    desk.edition(alpha())
    desk.amend(alpha("[-AAAF-]{+AAAG+}"), inserted(beta("AAAF")))
    misread_amendment(desk, struck(alpha("AAAG")), on=JUNE)
    desk.edition(beta("AAAF"), on=JULY)
    assert open_reviews(desk) == []


def test_the_next_edition_does_not_answer_a_removal_whose_id_was_not_read(desk):
    desk.edition(row("AFRG"))
    misread_amendment(desk, struck(alpha()), reading={"product_id": None, "unclear": ["product_id"]})
    desk.edition(row("AFRG"), on=JAN_20)
    [review] = open_reviews(desk)
    assert review.reason == "The product ID cannot be read with certainty. The row is struck through."
    assert (review.name, review.proposal, review.severity) == ("Alpha AG", None, "high")


def test_an_edition_that_still_has_the_old_id_does_not_answer_a_doubted_change_of_id(desk):
    desk.edition(alpha())
    misread_amendment(desk, alpha("[-AAAF-]{+AAAG+}"))
    desk.edition(alpha(), on=JAN_20)
    assert len(open_reviews(desk)) == 1


def test_an_editions_row_in_doubt_is_asked_about_once_and_any_clear_row_answers_it(desk):
    desk.edition(row("AFRG"))
    assert brief(misread_edition(desk, row("AFRG", min_block_tes="75"), on=JAN_13)) == [("needed", "AFRG")]
    assert misread_edition(desk, row("AFRG", min_block_tes="75"), on=JAN_20) == []
    assert desk.value("AFRG") == "50"
    desk.edition(row("AFRG"), on=JAN_27)
    assert open_reviews(desk) == []


def test_a_baselines_row_in_doubt_is_not_stored(desk):
    assert brief(misread_edition(desk, row("AFRG"))) == [("needed", "AFRG")]
    assert desk.value("AFRG") == "unlisted"


def test_the_marks_of_a_copy_answer_a_doubtful_id_with_any_of_its_readings(desk):
    unsure = {"unclear": ["product_id"], "candidates": {"product_id": ["AAAE", "AAAF"]}}
    misread_amendment(desk, inserted(alpha("AAAE")), reading=unsure)
    desk.amend(inserted(alpha()), language="de")
    assert open_reviews(desk) == []


def test_a_doubted_addition_can_be_withdrawn(desk):
    misread_amendment(desk, inserted(alpha()))
    assert brief(take_back(desk)) == [("retracted", "AAAF")]


def test_a_correction_that_reads_otherwise_replaces_the_review(doubted):
    other = row("AFRG", min_block_tes="[-50-]{+100+}")
    misread_amendment(doubted, other, replaces=doubted.last.sha256)
    assert [review.proposal.values["min_block_tes"] for review in open_reviews(doubted)] == ["100"]


def test_a_late_baseline_is_not_doubted_for_a_later_swap_of_ids(desk):
    desk.amend(row("[-AAAF-]{+BBBF+}", name="Alder AG"), row("[-BBBF-]{+AAAF+}", name="Birch SA"))
    events = desk.edition(row("AAAF", name="Alder AG"), row("BBBF", name="Birch SA"))
    assert "review.needed" not in [event.type for event in events]
    assert [desk.value("AAAF", "name", day) for day in (JAN_6, JAN_13)] == ["Alder AG", "Birch SA"]


def test_a_swap_of_ids_is_not_doubted_for_rows_of_a_later_day(desk):
    desk.amend(row("AAAF", name="Birch SA"), row("BBBF", name="Alder AG"), on=JAN_27)
    events = desk.amend(row("[-AAAF-]{+BBBF+}", name="Alder AG"), row("[-BBBF-]{+AAAF+}", name="Birch SA"))
    assert "review.needed" not in [event.type for event in events]
    desk.edition(row("AAAF", name="Alder AG"), row("BBBF", name="Birch SA"))
    assert [desk.value("AAAF", "name", day) for day in (JAN_6, JAN_13)] == ["Alder AG", "Birch SA"]

"""What one document says of a product does not undo what another does."""

from datetime import date

from tests.ledger.papers import GLUED, JUNE, alpha, answer, open_reviews, take_back
from tests.support.desk import JAN_20, NEXT_YEAR, brief
from tests.support.pdfs import inserted, row, struck


def test_an_addition_does_not_wait_for_a_copy_that_is_withdrawn(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")), announced_date=JUNE)
    take_back(desk)
    assert brief(desk.amend(inserted(row("NEWF")), row("FILA"))) == [("added", "NEWF")]


def test_a_worse_copy_of_an_addition_takes_no_value_away(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF")))
    events = desk.amend(inserted(row("NEWF", min_block_tes="tbd")), language="de")
    assert (brief(events), desk.value("NEWF")) == ([], "50")


def test_an_answer_about_a_cell_does_not_bring_a_removed_product_back(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False, on=JAN_20)
    answer(desk, min_block_tes="75")
    desk.amend(struck(row("AFRG", min_block_tes="25")))
    [review] = open_reviews(desk)
    assert (desk.value("AFRG"), "is not listed on that day" in review.reason) == ("unlisted", True)


def test_postponing_a_cell_leaves_another_documents_addition_of_the_product(desk):
    raised = alpha(min_block_tes="[-50-]{+75+}")
    desk.amend(inserted(alpha()), on=NEXT_YEAR)
    desk.amend(raised, on=NEXT_YEAR)
    desk.amend(raised, on=date(2027, 2, 1))
    answer(desk)
    assert [desk.value("AAAF", on=day) for day in (NEXT_YEAR, date(2027, 2, 1))] == ["50", "75"]

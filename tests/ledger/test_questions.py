"""How the ledger's questions are put as reviews, and what these propose."""

import pytest

from notifier.specs.announcer.questions import as_asked
from notifier.specs.document import Place, Row
from notifier.specs.ledger.outcomes import Question
from notifier.specs.ledger.statements import Provenance, Statement
from tests.ledger.papers import GLUED, IN_DOUBT, RAISED, alpha, beta, misread, misread_amendment, open_reviews
from tests.support.desk import JAN_20, JAN_27, brief
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

UNSURE = {"unclear": ["min_block_tes"], "candidates": {"min_block_tes": ["75", "15"]}}


@pytest.mark.parametrize(
    ("edit", "action", "text", "severity"),
    [
        (struck(alpha()), "removed", "Remove AAAF", "high"),
        (inserted(beta()), "added", "Add BBBF with ", "medium"),
        (alpha(currency="CHF"), "changed", "Store AAAF with ", "medium"),
        (alpha("[-AAAF-]{+AAAG+}"), "changed", "AAAG: product ID AAAF → AAAG", "high"),
    ],
    ids=["struck", "inserted", "unmarked", "renamed"],
)
def test_a_row_in_doubt_proposes_what_it_was_read_as(desk, edit, action, text, severity):
    desk.edition(alpha())
    misread_amendment(desk, edit, row("FILA", currency="[-EUR-]{+CHF+}"))
    [review] = open_reviews(desk)
    assert (review.proposal.action, review.severity, review.undated) == (action, severity, False)
    assert review.proposal.text.startswith(text)


def test_a_product_class_in_doubt_is_proposed_by_its_name(desk):
    misread(desk, amendment(table("allocation_scheme", struck({"name": "Index Options"}))), IN_DOUBT)
    [review] = open_reviews(desk)
    assert (review.product_id, review.name, review.proposal.text) == (
        None,
        "Index Options",
        "Remove Index Options",
    )


def test_a_doubtful_cell_proposes_its_best_reading_alone(desk):
    desk.edition(row("AFRG"))
    review, _ = misread_amendment(desk, RAISED, reading=UNSURE)
    assert (review.data.proposal.text, review.data.proposal.values) == (
        "Use minimum block trade size 75",
        {"min_block_tes": "75"},
    )
    assert (review.data.values["currency"], "min_block_tes" in review.data.values) == ("EUR", False)


def test_a_cell_that_may_be_glued_proposes_nothing(desk):
    desk.edition(row("AFRG"))
    review, _ = desk.amend(row("AFRG", min_block_tes="150"), marks=False)
    assert "proposal" not in review.to_json()["data"]


def test_a_row_in_doubt_proposes_its_best_reading_although_its_marks_are_lost(desk):
    desk.edition(row("AFRG"))
    reading = UNSURE | IN_DOUBT | {"marks_lost": True}
    review, _ = misread_amendment(desk, row("AFRG", min_block_tes="75"), reading=reading)
    assert review.data.proposal.values["min_block_tes"] == "75"
    assert review.data.candidates == {"min_block_tes": ["75", "15"]}


def test_two_glued_ids_propose_neither(desk):
    desk.edition(alpha())
    review, _ = desk.amend(alpha("AAAFAAAG"), marks=False)
    assert review.data.proposal is None


def test_a_doubtful_id_is_not_proposed_as_a_change_of_id(desk):
    desk.edition(row("AFRG"))
    review, _ = misread_amendment(desk, RAISED, reading=UNSURE | {"unclear": ["product_id", "currency"]})
    assert list(review.data.proposal.changes) == ["min_block_tes", "currency"]


def test_no_cell_that_is_asked_about_is_among_a_reviews_sure_values(desk):
    desk.edition(row("AFRG"))
    review, _ = desk.amend(row("AFRG", min_block_tes="100250", contract_size="5001000"), marks=False)
    assert review.data.candidates.keys() == {"contract_size", "min_block_tes"}
    assert review.data.candidates.keys().isdisjoint(review.data.values)


def test_a_review_has_the_stored_name_where_the_rows_was_not_read(desk):
    desk.edition(alpha())
    review, _ = misread_amendment(desk, alpha(currency="[-EUR-]{+tbd+}"), reading={"values": {}})
    assert review.data.name == "Alpha AG"


def test_a_cell_under_an_old_id_is_asked_about_under_the_new_one(desk):
    desk.edition(alpha())
    desk.amend(alpha("[-AAAF-]{+AAAG+}"))
    assert brief(desk.amend(alpha(currency="[-EUR-]{+tbd+}"), on=JAN_20)) == [("needed", "AAAG")]


def test_more_than_ten_doubtful_rows_of_an_edition_are_one_review(desk):
    products = [f"BAD{letter}" for letter in "ABCDEFGHIJK"]
    [review] = desk.edition(*(row(product, contract_size="tbd") for product in products))
    assert (review.data.product_ids, review.data.reason[:7]) == (products, "11 rows")


def test_the_review_of_many_product_classes_has_no_ids(desk):
    classes = [{"name": f"Options of Class {letter}"} for letter in "ABCDEFGHIJK"]
    rivals = [{**cells, "allocation_scheme": "Pro Rata"} for cells in classes]
    [review] = desk.ingest(consolidated(table("allocation_scheme", *classes, *rivals)))
    assert (review.data.product_ids, review.data.reason[:7]) == ([], "11 rows")


def test_a_review_of_a_name_goes_by_its_best_reading(desk):
    desk.edition(alpha())
    review, _ = misread_amendment(desk, alpha(name="[-Alpha AG-]{+Gamma AG+}"), reading={"unclear": ["name"]})
    assert review.data.name == "Gamma AG"


def test_the_review_of_a_cell_stands_when_a_correction_alters_another(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    events = desk.amend(GLUED | {"currency": "CHF"}, marks=False, replaces=desk.last.sha256)
    assert brief(events) == [("changed", "AFRG", ("currency", "EUR", "CHF"))]


def test_the_review_of_a_row_whose_text_is_not_kept_has_no_text(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    desk.edition(row("AFRG"), on=JAN_20)
    [review] = desk.edition(row("AFRG"), on=JAN_27)
    assert review.data.text is None


@pytest.mark.parametrize(
    ("earlier_day", "gist"),
    [(None, "d28f9354f056d487487beb9112cb26de"), (JAN_20, "c0997e56213a730afc505890058dcac6")],
)
def test_the_gist_of_a_question_is_the_one_that_databases_hold(earlier_day, gist):
    printed, source = Row("stock_futures", "AFRG", Place(1), "", {}), Provenance(1, "amendment", 1)
    earlier = Statement(printed, earlier_day, source) if earlier_day else None
    statement, candidates = Statement(printed, JAN_27, source), {"min_block_tes": ["75", "50"]}
    question = Question("AFRG", "min_block_tes", statement, "", candidates, earlier=earlier)
    assert as_asked(question).gist == gist

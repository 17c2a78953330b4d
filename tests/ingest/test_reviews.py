import pytest

from notifier.errors import ConflictError, InputError, NotFoundError
from notifier.use_cases import reviews
from tests.support.desk import JAN_6, JAN_13, Desk, brief
from tests.support.pdfs import row

GLUED = row("AFRG", min_block_tes="5075")


def open_review(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    return desk.amend(GLUED, marks=False)[0]


def test_resolving_writes_the_revision_and_its_event_once(context):
    desk = Desk(context)
    review = open_review(desk)
    assert [item.event for item in reviews.list_reviews(context)] == [review]
    [event] = reviews.resolve(context, review.id, {"min_block_tes": "75"})
    assert brief([event]) == [("changed", "AFRG", ("min_block_tes", "25", "75"))]
    assert (event.data.basis, event.data.resolves, event.data.source) == (
        "review",
        review.id,
        review.data.source,
    )
    assert [desk.value("AFRG", on=day) for day in (JAN_6, JAN_13)] == ["25", "75"]
    assert reviews.count_open(context) == 0
    with pytest.raises(ConflictError, match="resolved already"):
        reviews.resolve(context, review.id, {"min_block_tes": "50"})


def test_another_copy_of_the_text_does_not_undo_a_persons_answer(desk):
    reviews.resolve(desk.context, open_review(desk).id, {"min_block_tes": "75"})
    assert desk.amend(GLUED, row("FILA"), marks=False) == []
    assert desk.value("AFRG") == "75"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, r"min_block_tes \(50 or 75\)"),
        ({"min_block_tes": "many"}, "not a valid"),
        ({"min_block_tes": "75", "colour": "red"}, "colour"),
    ],
)
def test_a_bad_answer_is_named_and_leaves_the_review_open(desk, values, message):
    review = open_review(desk)
    with pytest.raises(InputError, match=message):
        reviews.resolve(desk.context, review.id, values)
    assert reviews.count_open(desk.context) == 1


def test_dismissing_leaves_the_spec(desk):
    review = open_review(desk)
    reviews.dismiss(desk.context, review.id, "A misprint.")
    item = reviews.get_review(desk.context, review.id)
    assert (item.status, item.comment, desk.value("AFRG")) == ("dismissed", "A misprint.", "25")
    with pytest.raises(NotFoundError):
        reviews.dismiss(desk.context, "evt_none")


def test_naming_the_product_of_a_damaged_row_stores_the_row(desk):
    desk.edition()
    review, _ = desk.amend(row("NEWFNEWG", name="New AG"), marks=False)
    assert brief(reviews.resolve(desk.context, review.id, {"product_id": "newg"})) == [("added", "NEWG")]
    assert desk.value("NEWG") == "50"


def test_choosing_the_new_one_of_two_glued_ids_is_a_change_of_id(desk):
    desk.edition(row("AFRG", name="Air"))
    review, _ = desk.amend(row("AFRGAFRH", name="Air"), marks=False)
    events = reviews.resolve(desk.context, review.id, {"product_id": "AFRH"})
    assert brief(events) == [("changed", "AFRH", ("product_id", "AFRG", "AFRH"))]
    assert (desk.value("AFRG"), desk.value("AFRH")) == ("unlisted", "50")


@pytest.mark.parametrize("entry", ["observed", "added"])
def test_an_answer_about_a_new_product_tells_the_cell_and_not_the_product_again(desk, entry):
    if entry == "added":
        desk.edition(row("ADSG"))
    first, review, _ = desk.amend(GLUED, marks=False)
    assert brief([first]) == [(entry, "AFRG")]
    events = reviews.resolve(desk.context, review.id, {"min_block_tes": "75"})
    assert brief(events) == [("changed", "AFRG", ("min_block_tes", None, "75"))]


def test_a_second_copy_that_prints_more_does_not_observe_a_product_again(desk):
    desk.amend(GLUED, marks=False)
    events = desk.amend(row("AFRG", min_block_tes="75"), marks=False, language="de")
    assert ("observed", "AFRG") not in brief(events)

"""Cells whose marks are lost, and what other documents tell about them."""

from datetime import date

import pytest

from tests.ledger.papers import (
    GLUED,
    JUNE,
    RAISED,
    answer,
    misread_amendment,
    misread_edition,
    open_reviews,
)
from tests.support.desk import JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief
from tests.support.pdfs import inserted, row


@pytest.mark.parametrize("held", ["50", "75"])
def test_the_next_redline_settles_a_doubtful_cell(desk, held):
    desk.edition(row("AFRG", min_block_tes="25"))
    assert brief(desk.amend(GLUED, marks=False)) == [("needed", "AFRG")]
    desk.amend(row("AFRG", min_block_tes=f"[-{held}-]{{+100+}}"), on=JAN_27)
    assert [desk.value("AFRG", on=day) for day in (JAN_13, JAN_27)] == [held, "100"]
    assert open_reviews(desk) == []


def test_a_coming_glued_cell_explains_an_edition_that_is_ahead(desk):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="100500"), marks=False, on=date(2025, 1, 22))
    desk.amend(GLUED | {"contract_size": "500"}, marks=False, on=JAN_27)
    assert desk.edition(row("AFRG", min_block_tes="75"), on=JAN_20) == []
    assert [desk.value("AFRG", on=day) for day in (JAN_20, JAN_27)] == ["50", "75"]


def test_a_lagging_edition_answers_no_question(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    desk.edition(row("AFRG", min_block_tes="25"), on=JAN_20)
    assert len(open_reviews(desk)) == 1


@pytest.mark.parametrize(("printed", "day"), [("75", JAN_20), ("25", JUNE)])
def test_an_edition_answers_a_glued_cell_with_another_value_or_after_sixty_days(desk, printed, day):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    desk.edition(row("AFRG", min_block_tes=printed), on=day)
    assert (open_reviews(desk), desk.value("AFRG")) == ([], printed)


def test_an_amendments_unmarked_row_answers_no_question(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    desk.amend(row("AFRG", min_block_tes="25"), inserted(row("NEWF")), on=JUNE)
    assert len(open_reviews(desk)) == 1


@pytest.mark.parametrize(("cell", "left_open"), [("tbd", 0), ("[-50-]{+tbd+}", 1)])
def test_the_next_edition_answers_an_unreadable_cell_unless_that_was_edited(desk, cell, left_open):
    desk.edition(row("AFRG"))
    assert ("needed", "AFRG") in brief(desk.amend(row("AFRG", min_block_tes=cell), inserted(row("NEWF"))))
    desk.edition(row("AFRG"), row("NEWF"), on=JAN_20)
    assert len(open_reviews(desk)) == left_open


@pytest.mark.parametrize("cell", ["[-50-]{+75+}", "[-25-]{+100+}"])
def test_a_redline_that_may_be_the_same_change_or_strikes_neither_value_settles_nothing(desk, cell):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    desk.amend(row("AFRG", min_block_tes=cell), on=JAN_27)
    assert (len(open_reviews(desk)), desk.value("AFRG", on=JAN_13)) == (1, "25")


def test_the_next_redline_does_not_settle_a_cell_that_has_no_reading(desk):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", min_block_tes="[-50-]{+tbd+}"))
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=JAN_27)
    assert (len(open_reviews(desk)), desk.value("AFRG", on=JAN_13)) == (1, "50")


def test_the_next_redline_does_not_make_a_decision_of_an_editions_doubtful_cell(desk):
    desk.edition(row("AFRG"))
    unsure = {"unclear": ["min_block_tes"], "candidates": {"min_block_tes": ["75", "15"]}}
    misread_edition(desk, row("AFRG", min_block_tes="75"), on=JAN_13, reading=unsure)
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=JAN_27)
    assert desk.value("AFRG", on=JAN_13) == "50"


def test_a_persons_answer_about_a_later_day_does_not_settle_an_earlier_cell(desk):
    desk.edition(row("AFRG"))
    unsure = {"unclear": ["min_block_tes"], "candidates": {"min_block_tes": ["30", "50"]}}
    misread_amendment(desk, row("AFRG", min_block_tes="30"), reading=unsure)
    desk.amend(row("AFRG", min_block_tes="[-50-]{+tbd+}"), on=JAN_27)
    answer(desk, min_block_tes="250")
    assert [review.effective_date for review in open_reviews(desk)] == [JAN_13]


def test_an_answer_that_keeps_the_stored_value_is_no_change_and_no_redline_overrules_it(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    assert answer(desk, min_block_tes="25") == []
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=JAN_27)
    assert desk.value("AFRG", on=JAN_13) == "25"


def test_an_answer_settles_every_copy_of_the_cell(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    answer(desk, min_block_tes="75")
    desk.amend(row("AFRG", min_block_tes="100500"), marks=False, language="de")
    assert (open_reviews(desk), desk.value("AFRG")) == ([], "75")


@pytest.mark.parametrize(
    ("stored", "edit", "day"), [("150", "[-150-]{+50+}", JAN_13), ("50", "[-50-]{+150+}", JAN_27)]
)
def test_what_looks_glued_is_one_value_if_a_redline_has_that_value(desk, stored, edit, day):
    desk.edition(row("AFRG", min_block_tes=stored))
    desk.amend(row("AFRG", min_block_tes=edit), on=day)
    assert brief(desk.amend(row("AFRG", min_block_tes="150"), marks=False, on=JAN_20)) == []
    assert desk.value("AFRG", on=JAN_20) == "50"


def test_a_glued_cell_is_settled_by_a_value_that_only_a_redline_gave(desk):
    desk.amend(RAISED)
    events = desk.amend(row("AFRG", min_block_tes="75250"), marks=False, on=JAN_20)
    assert brief(events) == [("changed", "AFRG", ("min_block_tes", "75", "250"))]


def test_an_unreadable_edit_soon_after_a_redline_is_not_taken_for_lagging_text(desk):
    desk.amend(RAISED)
    assert brief(desk.amend(row("AFRG", min_block_tes="[-75-]{+tbd+}"), on=JAN_20)) == [("needed", "AFRG")]


def test_an_undated_glued_cell_gives_way_to_its_dated_copy(desk):
    desk.edition(row("AFRG"))
    desk.amend(GLUED, marks=False, on=None)
    desk.amend(GLUED, marks=False)
    assert (open_reviews(desk), desk.value("AFRG", on=JAN_13), desk.value("AFRG")) == ([], "75", "75")


def test_a_glued_cell_that_may_undo_an_earlier_one_is_asked_about_even_if_it_came_first(desk):
    desk.edition(row("AFRG"))
    desk.amend(GLUED, marks=False, on=JAN_20)
    desk.amend(GLUED, marks=False)
    assert [review.effective_date for review in open_reviews(desk)] == [JAN_20]


def test_a_glued_cell_long_past_does_not_explain_an_edition(desk):
    desk.edition(row("AFRG"))
    desk.amend(GLUED, marks=False)
    assert brief(desk.edition(row("AFRG"), on=JUNE)) == [("changed", "AFRG", ("min_block_tes", "75", "50"))]


def test_a_glued_cell_over_a_year_ahead_does_not_explain_an_edition(desk):
    desk.edition(row("AFRG"))
    desk.amend(GLUED, marks=False, on=NEXT_YEAR)
    desk.edition(row("AFRG", min_block_tes="75"), on=JAN_20)
    assert desk.value("AFRG", on=JAN_20) == "75"


def test_an_edition_may_lag_behind_a_glued_name(desk):
    desk.edition(row("QSCF", name="QSC AG"))
    desk.amend(row("QSCF", name="QSC AGq.beyond AG"), marks=False)
    assert desk.edition(row("QSCF", name="QSC AG"), on=JAN_20) == []


def test_marks_win_over_a_glued_cell_of_the_same_day(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    desk.amend(row("AFRG", min_block_tes="50250"), marks=False)
    assert desk.value("AFRG") == "75"


@pytest.mark.parametrize(("cell", "marks"), [("5075", False), ("[-50-]{+tbd+}", True)])
def test_marks_of_the_same_day_close_the_review_of_a_cell(desk, cell, marks):
    desk.edition(row("AFRG", min_block_tes="25"))
    assert brief(desk.amend(row("AFRG", min_block_tes=cell), marks=marks)) == [("needed", "AFRG")]
    desk.amend(RAISED)
    assert (open_reviews(desk), desk.value("AFRG")) == ([], "75")


def test_an_inserted_row_settles_an_unreadable_cell_of_its_copy(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF", min_block_tes="tbd")), language="de")
    desk.amend(inserted(row("NEWF")))
    assert (open_reviews(desk), desk.value("NEWF")) == ([], "50")


def test_the_best_reading_of_an_inserted_rows_doubtful_cell_is_not_stored(desk):
    desk.edition()
    events = misread_amendment(desk, inserted(row("NEWF")), reading={"unclear": ["min_block_tes"]})
    assert brief(events) == [("added", "NEWF"), ("needed", "NEWF")]
    assert ("min_block_tes" in events[0].data.values, desk.value("NEWF")) == (False, None)


@pytest.mark.parametrize(
    "reading",
    [
        {"unclear": ["min_block_tes"]},
        {"fused": {"min_block_tes": ("50", "75")}, "values": {"name": "AFRG AG"}},
    ],
    ids=["unclear", "glued"],
)
def test_a_baselines_doubtful_cell_is_not_stored_and_is_asked_about_once(desk, reading):
    assert brief(misread_edition(desk, row("AFRG"), reading=reading)) == [("needed", "AFRG")]
    assert misread_edition(desk, row("AFRG"), on=JAN_20, reading=reading) == []
    assert desk.value("AFRG") is None


def test_a_glued_cell_is_no_repeat_of_a_change_that_came_from_a_third_value(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(row("AFRG", min_block_tes="[-25-]{+75+}"))
    desk.edition(row("AFRG", min_block_tes="100"), on=JAN_20)
    desk.edition(row("AFRG"), on=JAN_27)
    events = desk.amend(GLUED, marks=False, on=JUNE)
    assert brief(events) == [("changed", "AFRG", ("min_block_tes", "50", "75"))]

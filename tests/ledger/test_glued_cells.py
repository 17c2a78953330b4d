"""Cells whose marks are lost, and what other documents tell about them."""

from notifier.use_cases import reviews
from tests.support.desk import JAN_13, JAN_20, JAN_27, brief
from tests.support.pdfs import row

GLUED = row("AFRG", min_block_tes="5075")


def test_the_next_redline_settles_a_doubtful_cell(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    assert brief(desk.amend(GLUED, marks=False)) == [("needed", "AFRG")]
    desk.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=JAN_27)
    assert [desk.value("AFRG", on=day) for day in (JAN_13, JAN_27)] == ["75", "100"]
    assert reviews.count_open(desk.context) == 0


def test_a_coming_glued_cell_explains_an_edition_that_is_ahead(desk):
    desk.edition(row("AFRG"))
    desk.amend(GLUED, marks=False, on=JAN_27)
    assert desk.edition(row("AFRG", min_block_tes="75"), on=JAN_20) == []
    assert [desk.value("AFRG", on=day) for day in (JAN_20, JAN_27)] == ["50", "75"]


def test_a_lagging_edition_answers_no_question(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    desk.edition(row("AFRG", min_block_tes="25"), on=JAN_20)
    assert reviews.count_open(desk.context) == 1

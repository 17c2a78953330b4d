"""Whether the edit of a clause is news, or has been told for another day."""

import pytest

from tests.ledger.papers import JUNE
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27
from tests.support.pdfs import amendment

HEADING = "2.6.11 Price Gradations"
TICK = "The smallest price change of the FDAX contract shall be EUR {} for each of the traded contracts."
UP, DOWN = TICK.format("[-0.01-]{+0.05+}"), TICK.format("[-0.05-]{+0.01+}")
REWORDED = "The minimum price change of {} is EUR {}."


def edit(desk, text, on, heading=HEADING, **origin):
    """The types of its events, but for the summary."""
    events = desk.ingest(amendment(heading, text, as_of=on), **origin)
    return [event.type for event in events if event.type != "amendment.published"]


def test_an_edit_of_a_clause_that_was_undone_is_news_again(desk):
    raised, lowered = TICK.format("[-0.01-]{+0.05+}"), TICK.format("[-0.05-]{+0.01+}")
    desk.ingest(amendment(HEADING, raised, as_of=JAN_13))
    desk.ingest(amendment(HEADING, lowered, as_of=JAN_20))
    event, _ = desk.ingest(amendment(HEADING, raised, as_of=JAN_27))
    assert (event.type, event.data.effective_date) == ("clause.changed", JAN_27)
    assert event.data.after == TICK.format("0.05")


@pytest.mark.parametrize("undone", [JAN_6, JUNE], ids=["before both", "after both"])
def test_an_edit_that_was_not_undone_in_between_is_a_reprint(desk, undone):
    edit(desk, DOWN, undone)
    edit(desk, UP, JAN_13)
    assert edit(desk, UP, JAN_27) == ["review.needed"]


@pytest.mark.parametrize(
    "text",
    ["Orders are [-not -]binding.", "{+Orders are binding.+}", "[-Orders are binding.-]"],
    ids=["edited", "inserted", "struck"],
)
def test_the_same_words_for_a_later_day_may_be_a_postponement(desk, text):
    edit(desk, text, JAN_13)
    assert edit(desk, text, JAN_27) == ["review.needed"]


def test_the_same_figures_for_the_same_products_in_other_words_may_be_a_postponement(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, REWORDED.format("FDAX", "[-0.01-]{+0.05+}"), JAN_27) == ["review.needed"]


def test_the_same_edit_in_another_section_is_news(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, UP, JAN_27, "1.3.5 Price Gradations") == ["clause.changed"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (UP, REWORDED.format("FDAX", "[-0.01-]{+0.02+}")),
        (UP, REWORDED.format("FESX", "[-0.01-]{+0.05+}")),
        (REWORDED.format("a future", "[-0.01-]{+0.05+}"), REWORDED.format("an option", "[-0.01-]{+0.05+}")),
        ("Orders in FDAX are [-not -]binding.", "Quotes in FDAX are [-not -]public."),
    ],
    ids=["other figures", "other products", "no products", "no figures"],
)
def test_another_edit_in_the_same_section_is_news(desk, first, second):
    edit(desk, first, JAN_13)
    assert edit(desk, second, JAN_27) == ["clause.changed"]


def test_the_same_figures_in_two_sentences_of_one_day_are_two_events(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, REWORDED.format("FDAX", "[-0.01-]{+0.05+}"), JAN_13) == ["clause.changed"]

"""Which events a document gives, and in which order."""

from tests.support.desk import JAN_13, JAN_20, JAN_27, brief
from tests.support.pdfs import amendment, inserted, row, struck

HEADING = "2.6.11 Price Gradations"
TICK = "The smallest price change of the FDAX contract shall be EUR {} for each of the traded contracts."


def test_a_change_of_id_comes_before_the_addition_that_takes_the_id(desk):
    desk.edition(row("AAAF", name="Alpha AG"))
    events = desk.amend(inserted(row("AAAF", name="Beta AG")), row("[-AAAF-]{+AAAG+}", name="Alpha AG"))
    assert brief(events) == [("changed", "AAAG", ("product_id", "AAAF", "AAAG")), ("added", "AAAF")]


def test_a_removal_comes_before_the_change_of_id_that_takes_the_id(desk):
    desk.edition(row("AAAF", name="Alpha AG"), row("BBBF", name="Beta AG"))
    events = desk.amend(row("[-BBBF-]{+AAAF+}", name="Beta AG"), struck(row("AAAF", name="Alpha AG")))
    assert brief(events) == [("removed", "AAAF"), ("changed", "AAAF", ("product_id", "BBBF", "AAAF"))]


def test_an_edit_of_a_clause_that_was_undone_is_news_again(desk):
    raised, lowered = TICK.format("[-0.01-]{+0.05+}"), TICK.format("[-0.05-]{+0.01+}")
    desk.ingest(amendment(HEADING, raised, as_of=JAN_13))
    desk.ingest(amendment(HEADING, lowered, as_of=JAN_20))
    event, _ = desk.ingest(amendment(HEADING, raised, as_of=JAN_27))
    assert (event.type, event.data.effective_date) == ("clause.changed", JAN_27)
    assert event.data.after == TICK.format("0.05")

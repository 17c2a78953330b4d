"""A person's answer about a figure is also told as its clause, and the two stay one change."""

import pytest

from notifier.specs.lines import lines
from notifier.use_cases import catalogue, reviews
from tests.support.desk import NEXT_YEAR
from tests.terms.support import FEBRUARY, index_future, of_type, wordy


def stated(office):
    """The figures of the standing clauses, and the number of lines that all that is to come makes."""
    events = catalogue.upcoming(office.context)
    figures = [figure for clause in of_type(events, "clause.changed") for figure in clause.data.figures]
    return [(figure.field, figure.old, figure.new) for figure in figures], len(lines(events))


def test_an_accepted_figure_is_one_line_through_a_new_reading_and_a_postponement(informed):
    informed.edit(wordy("5", "2"))
    informed.accept()
    assert (stated(informed), informed.reread()) == (([("tick_size", "0.5", "2")], 1), [])
    informed.correct(wordy("5", "2"), on=FEBRUARY)
    assert (stated(informed), informed.tick(FEBRUARY)) == (([("tick_size", "0.5", "2")], 1), "2")


def test_an_answered_clause_is_asked_about_when_it_comes_again_for_a_later_day(informed):
    informed.edit(wordy("5", "2"))
    informed.accept()
    events = informed.edit(wordy("5", "2"), on=FEBRUARY)
    assert not of_type(events, "event.retracted")


@pytest.mark.parametrize(
    ("answer", "figure"),
    [("2", ("tick_size", "0.5", "2")), ("1", ("tick_size", "0.5", "1")), ("0.5", (None, "0.5", "1"))],
)
def test_the_clause_follows_the_answer_to_the_lists_review(informed, answer, figure):
    informed.edit(wordy())
    informed.context.clock.advance(days=(NEXT_YEAR - informed.context.today()).days - 1)
    informed.list(index_future(tick_size="2"), index_future("FSMI", "1"), on=NEXT_YEAR)
    [review] = informed.open_reviews()
    reviews.resolve(informed.context, review.id, {"tick_size": answer})
    assert (stated(informed)[0], informed.reread()) == ([figure], [])


def test_a_correction_that_drops_the_answer_gives_the_clause_its_printed_figure_again(informed):
    informed.edit(wordy())
    sha256 = informed.last.sha256
    informed.context.clock.advance(days=(NEXT_YEAR - informed.context.today()).days - 1)
    informed.list(index_future(tick_size="2"), index_future("FSMI", "1"), on=NEXT_YEAR)
    informed.accept()
    informed.edit(wordy(), "Orders are [-not-] matched.", replaces=sha256)
    assert stated(informed)[0] == [("tick_size", "0.5", "1")]

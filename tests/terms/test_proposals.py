"""The review of likely figures, and what becomes of it."""

import pytest

from notifier.ingest import propose_postponement, withdraw
from notifier.specs.origin import Origin
from notifier.use_cases import reviews
from tests.support.desk import NEXT_YEAR
from tests.support.pdfs import Grid, amendment
from tests.terms.support import FEBRUARY, TICKS, TermsOffice, facts, of_type, wordy

BOTH = ["FDAX tick_size 0.5>1", "FSMI tick_size 1>2"]


def postpone(office):
    origin = Origin("102/26", url="http://site/102", circular="102/26")
    propose_postponement(office.context, origin, "101/26", FEBRUARY, cancelled=False, text="It is put off.")
    return office.accept("postponement")


def test_all_of_an_amendments_are_one_review_which_makes_them_decisions(context):
    office = TermsOffice(context)
    [review] = of_type(office.edit(wordy(), wordy("1", "2", "FSMI")), "review.needed")
    assert office.proposed() == BOTH
    events = office.accept()
    assert facts(events) == BOTH
    told = [event for event in events if event.type != "event.retracted"]
    assert {(event.data.basis, event.data.resolves) for event in told} == {("review", review.id)}
    assert (office.tick(), office.reread(), office.open_reviews()) == ("1", [], [])


def test_a_dismissed_one_changes_nothing_and_is_not_asked_again(informed):
    informed.edit(wordy("0.25"))
    reviews.dismiss(informed.context, informed.open_reviews()[0].id)
    assert (informed.reread(), informed.tick()) == ([], "0.5")


def test_a_translation_is_not_asked_about_again(office):
    office.edit(wordy())
    german = "Die kleinste Preisveränderung für den FDAX beträgt künftig [-0,5-]{+1+} Punkte."
    assert office.ingest(amendment("1.3.5 Preisabstufungen", german, as_of=NEXT_YEAR, language="de")) == []


def test_one_that_is_cut_for_its_length_is_accepted_whole(office):
    ids = [f"F{first}{second}X" for first in "BCDGHJKLMN" for second in "BCDFGHJKLMNPQRSTVWXZ"]
    rows = [[product, f"[-{size}-]{{+{size + 1}+}}"] for size, product in enumerate(ids, 1)]
    office.edit(Grid(["Product ID", "Minimum price change henceforth"], rows))
    assert office.open_reviews()[0].data.truncated
    assert len(facts(office.accept())) == len(ids)


def test_a_correction_of_any_figure_replaces_the_review(office):
    texts = [wordy("1", str(tick), f"FAB{letter}") for tick, letter in enumerate("CDEFGH", 2)]
    office.edit(*texts)
    office.correct(*texts[:-1], wordy("1", "9", "FABH"))
    assert office.proposed()[5:] == ["FABH tick_size 1>9"]


def test_a_correction_of_the_day_asks_for_that_day(office):
    office.edit(wordy())
    office.correct(wordy(), on=FEBRUARY)
    assert {event.data.effective_date for event in office.accept()} == {FEBRUARY}


def test_an_accepted_figure_outlasts_a_correction_that_keeps_it(informed):
    informed.edit(wordy("0.25"))
    informed.accept()
    informed.correct(wordy("0.25"), on=FEBRUARY)
    assert (informed.tick(NEXT_YEAR), informed.tick(FEBRUARY), informed.open_reviews()) == ("0.5", "1", [])


def test_an_accepted_figure_goes_with_a_correction_that_changes_it(informed):
    informed.edit(wordy("0.25"))
    informed.accept()
    informed.correct(wordy("0.25", "2"))
    assert (informed.tick(), informed.proposed()) == ("0.5", ["FDAX tick_size 0.25>2"])


@pytest.mark.parametrize("is_accepted_first", [False, True])
def test_it_is_postponed_with_its_document(informed, is_accepted_first):
    informed.edit(wordy("0.25"), circular="101/26")
    if is_accepted_first:
        informed.accept()
    postpone(informed)
    if not is_accepted_first:
        informed.accept()
    assert (informed.tick(NEXT_YEAR), informed.tick(FEBRUARY)) == ("0.5", "1")
    assert (informed.reread(), informed.open_reviews()) == ([], [])


def test_only_the_later_document_asks_once_its_clause_is_accepted_as_a_postponement(office):
    office.edit(wordy())
    office.edit(wordy(), on=FEBRUARY)
    office.accept("postponement")
    assert [review.data.effective_date for review in office.open_reviews()] == [FEBRUARY]
    assert office.reread() == []


def test_it_goes_with_its_withdrawn_document_also_after_a_postponement(office):
    office.edit(wordy(), circular="101/26")
    postpone(office)
    withdraw(office.context, office.last.sha256)
    assert office.open_reviews() == []


def test_an_undated_one_stays_undated_when_it_is_accepted(office):
    office.ingest(amendment(TICKS, wordy(), as_of=None))
    assert {event.data.undated for event in office.accept()} == {True}

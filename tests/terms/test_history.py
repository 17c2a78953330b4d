"""A figure's decision is corrected, postponed and withdrawn like a row's, in any order of arrival."""

from datetime import date

import pytest

from notifier.delivery import reminders
from notifier.ingest import withdraw
from notifier.use_cases import catalogue
from tests.record.test_doubts import say
from tests.support.desk import NEXT_YEAR
from tests.support.pdfs import amendment
from tests.terms.support import (
    DECEMBER,
    FEBRUARY,
    TICKS,
    TermsOffice,
    facts,
    index_future,
    of_type,
    plain,
    wordy,
)


def standing(office):
    """The pending product events, and the fields that clauses state."""
    events = catalogue.upcoming(office.context)
    clauses = of_type(events, "clause.changed")
    return facts(events), [figure.field for clause in clauses for figure in clause.data.figures]


def test_a_correction_is_judged_without_its_first_version(informed):
    first, *_ = informed.edit(wordy())
    events = informed.correct(wordy(new="2"), on=FEBRUARY)
    [change], [clause] = of_type(events, "product.changed"), of_type(events, "clause.changed")
    assert (events[0].data.retracts, events[0].data.replaced_by) == (first.id, change.id)
    assert (facts(events), clause.data.product_events) == (["FDAX tick_size 0.5>2"], [change.id])


def test_a_repeat_for_a_later_day_is_one_review_that_moves_the_change_and_its_clause(informed):
    informed.edit(wordy())
    review, _ = informed.edit(wordy(), on=FEBRUARY)
    assert review.data.proposal.kind == "postponement"
    events = informed.accept("postponement")
    [change], [clause] = of_type(events, "product.changed"), of_type(events, "clause.changed")
    assert (change.data.effective_date, clause.data.product_events) == (FEBRUARY, [change.id])
    assert (informed.tick(NEXT_YEAR), informed.reread()) == ("0.5", [])


def test_a_second_clause_for_a_told_change_names_its_standing_event(informed):
    change, *_ = informed.edit(wordy())
    clause, _ = informed.edit(plain(), title="1.3.6 Ticks")
    assert clause.data.product_events == [change.id]


def test_a_withdrawal_takes_the_value_back(informed):
    informed.edit(wordy())
    withdraw(informed.context, informed.last.sha256)
    assert (standing(informed), informed.tick()) == (([], []), "0.5")


def test_the_change_and_its_clause_have_one_reminder(informed):
    informed.edit(wordy())
    informed.context.clock.advance(days=22)
    [reminder] = reminders.log_due(informed.context)
    assert (reminder.data.product_ids, reminders.log_due(informed.context)) == (["FDAX"], [])


def test_an_amendment_that_comes_late_supports_the_one_that_follows_it(informed):
    informed.edit(wordy("1", "2"), on=FEBRUARY)
    assert facts(informed.edit(wordy())) == ["FDAX tick_size 0.5>1", "FDAX tick_size 1>2"]
    assert informed.open_reviews() == []


@pytest.mark.parametrize("is_list_first", [True, False])
@pytest.mark.parametrize(
    ("text", "stated", "proposed"),
    [
        (wordy(), ["FDAX tick_size 0.5>1"], []),
        (plain(product="DAX® Futures"), ["FDAX tick_size 0.5>1"], []),
        (plain("0.25"), [], ["FDAX tick_size 0.25>1"]),
    ],
    ids=["supported", "named", "contradicted"],
)
def test_the_first_list_may_come_before_or_after(context, is_list_first, text, stated, proposed):
    office = TermsOffice(context)
    steps = [lambda: office.list(index_future(), on=DECEMBER), lambda: office.edit(text)]
    for step in steps if is_list_first else reversed(steps):
        step()
    changes, fields = standing(office)
    assert (changes, office.proposed(), office.reread()) == (stated, proposed, [])
    assert stated or fields == [None]


@pytest.mark.parametrize(
    ("listed_tick", "tick", "proposed"), [("1", "1", []), ("5", "5", ["FDAX tick_size 0.5>1"])]
)
def test_a_first_list_soon_after_the_day_is_a_witness_too(office, listed_tick, tick, proposed):
    office.edit(plain(), on=DECEMBER)
    events = office.list(index_future(tick_size=listed_tick), on=date(2026, 12, 15))
    assert (bool(of_type(events, "event.retracted")), office.tick()) == (bool(proposed), tick)
    assert office.proposed() == proposed
    assert len(office.open_reviews()) == len(proposed)


def test_a_proposal_is_not_asked_about_once_the_list_shows_its_value(informed):
    day = date(2026, 12, 15)
    informed.edit("The minimum price change for FDAX is henceforth {+1+} points.", on=day)
    assert informed.open_reviews()
    informed.list(index_future(tick_size="1"), index_future("FSMI", "1"), on=day)
    assert (informed.open_reviews(), informed.tick(day)) == ([], "1")


def test_a_product_named_only_in_words_keeps_its_change_after_it_has_left_the_list(informed):
    informed.edit(plain(product="DAX® Futures"), on=date(2026, 12, 2))
    informed.list(index_future(tick_size="1"), on=date(2026, 12, 2))
    informed.list(on=date(2026, 12, 15))
    assert informed.reread() == []


@pytest.mark.parametrize("is_list_first", [True, False])
def test_a_struck_value_that_was_never_the_records_stays_in_doubt_whatever_the_list_shows(
    informed, is_list_first
):
    day = date(2026, 12, 22)
    steps = [
        lambda: informed.list(index_future(tick_size="2"), index_future("FSMI", "1"), on=day),
        lambda: informed.edit(wordy("5", "2"), on=day),
    ]
    informed.context.clock.advance(days=1)
    events = [event for step in (steps if is_list_first else reversed(steps)) for event in step()]
    [clause] = of_type(events, "clause.changed")
    assert clause.data.notes == ["Until then the tick size of FDAX is 0.5, not the struck 5."]
    assert not of_type(events, "event.retracted")
    [reminder] = reminders.log_due(informed.context)
    assert reminder.data.in_doubt == [clause.id]
    assert facts(informed.accept()) == ["FDAX tick_size 0.5>2"]


def test_a_replacement_keeps_the_circular_of_what_it_corrects(informed):
    known = {"circular": "105/26", "title": "Ticks", "url": "https://eurex.example/a.pdf"}
    informed.ingest(amendment(TICKS, wordy(), as_of=NEXT_YEAR), **known)
    for new in ("2", "5"):
        [change] = of_type(informed.correct(wordy(new=new)), "product.changed")
        assert change.data.source.model_dump(include=set(known)) == known
    say(informed, FEBRUARY)
    informed.accept("postponement")
    assert (informed.tick(), informed.tick(FEBRUARY)) == ("0.5", "5")

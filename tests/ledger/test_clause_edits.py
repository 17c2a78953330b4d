"""Whether the edit of a clause is news, or has been told for another day."""

from datetime import date

import pytest

from notifier.ingest import reread, withdraw
from notifier.reading.read import read_document
from tests.ledger.papers import (
    JUNE,
    RAISED,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief, futures
from tests.support.pdfs import amendment, consolidated

HEADING = "2.6.11 Price Gradations"
TICK = "The smallest price change of the FDAX contract shall be EUR {} for each of the traded contracts."
UP, DOWN = TICK.format("[-0.01-]{+0.05+}"), TICK.format("[-0.05-]{+0.01+}")
REWORDED = "The minimum price change of {} is EUR {}."
NEWS, REPLACED = ["clause.changed"], ["event.retracted", "clause.changed"]
GERMAN = "Die kleinste Preisveränderung für den FDAX ist EUR [-0,01-]{{+{}+}} bei den Kontrakten."


def edit(desk, text, on, heading=HEADING, **origin):
    return types(desk.ingest(amendment(heading, text, as_of=on), **origin))


def types(events):
    """Those of the events about passages: not of the summary, nor of what their figures do to products."""
    return [event.type for event in events if event.type != "amendment.published" and not event.data.table]


def test_an_edit_of_a_clause_that_was_undone_is_news_again(desk):
    raised, lowered = TICK.format("[-0.01-]{+0.05+}"), TICK.format("[-0.05-]{+0.01+}")
    desk.ingest(amendment(HEADING, raised, as_of=JAN_13))
    desk.ingest(amendment(HEADING, lowered, as_of=JAN_20))
    _, event, _ = desk.ingest(amendment(HEADING, raised, as_of=JAN_27))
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
    assert "clause.changed" in edit(desk, UP, JAN_27, "1.3.5 Price Gradations")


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
    assert "clause.changed" in edit(desk, second, JAN_27)


def test_the_same_figures_in_two_sentences_of_one_day_are_two_events(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, REWORDED.format("FDAX", "[-0.01-]{+0.05+}"), JAN_13) == ["clause.changed"]


def test_the_same_edit_over_a_year_later_is_news(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, UP, NEXT_YEAR) == NEWS


def test_an_undated_copy_of_an_edit_is_no_postponement(desk):
    edit(desk, UP, date(2026, 12, 1))
    assert edit(desk, UP, None) == []


def test_an_edition_that_is_ahead_of_an_edit_does_not_bring_it_forward(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))
    edit(desk, UP, JUNE)
    assert desk.ingest(consolidated(HEADING, TICK.format("0.05"), as_of=JAN_20), effective_date=JAN_20) == []


def test_an_amendment_gives_the_true_day_of_an_edit_that_an_edition_caught(desk):
    desk.ingest(consolidated(HEADING, TICK.format("0.01")))
    desk.ingest(consolidated(HEADING, TICK.format("0.05"), as_of=JAN_27))
    assert edit(desk, UP, JAN_13) == REPLACED


@pytest.mark.parametrize(
    ("origin", "expected"), [({"announced_date": JAN_13}, REPLACED), ({}, [])], ids=["circular", "header"]
)
def test_only_a_firm_date_brings_an_edit_forward_and_reading_again_alters_nothing(desk, origin, expected):
    binding = "Orders are [-not -]binding."
    edit(desk, binding, JUNE, announced_date=JUNE)
    assert edit(desk, binding, JAN_13, **origin) == expected
    assert [result.events for result in reread(desk.context, read=read_document)] == [[], []]


def test_an_edit_has_its_first_day_again_once_what_brought_it_forward_is_withdrawn(desk):
    edit(desk, UP, JUNE, announced_date=JUNE)
    edit(desk, UP, JAN_13, announced_date=JAN_13)
    told = [(event.type, event.data.effective_date) for event in take_back(desk) if not event.data.product_id]
    assert told == [("event.retracted", JAN_13), ("clause.changed", JUNE)]


def test_a_translation_with_other_figures_is_news(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, GERMAN.format("0,02"), JAN_13) == [*NEWS, "review.needed"]


def test_a_translation_that_corrects_its_original_takes_its_place(desk):
    edit(desk, UP, JAN_13)
    assert edit(desk, GERMAN.format("0,05"), JAN_13, replaces=desk.last.sha256) == REPLACED


def test_an_edit_is_the_translation_of_only_one_other(desk):
    edit(desk, "The orders of the day are [-not -]binding.", JAN_13)
    german = ("Die Aufträge sind [-nicht -]bindend.", "Die Quotes sind [-nicht -]für die Kunden.")
    assert brief(desk.ingest(amendment(HEADING, *german))) == [("changed", None)]


def test_the_heading_tells_the_language_of_an_edit_without_words(desk):
    edit(desk, "FDAX: EUR [-0.01-]{+0.05+}", JAN_13, "2.6.11 Gradations of the Price")
    assert edit(desk, "FDAX: EUR [-0,01-]{+0,05+}", JAN_13, "2.6.11 Abstufungen der Preise") == []


def test_edits_in_no_known_language_are_no_translations(desk):
    edit(desk, "Calls: EUR [-0.01-]{+0.05+}", JAN_13)
    assert edit(desk, "Puts: EUR [-0.01-]{+0.05+}", JAN_13) == NEWS


def test_edits_under_no_section_are_no_translations(desk):
    desk.ingest(amendment("The orders of the day are [-not -]binding."))
    assert brief(desk.ingest(amendment("Die Quotes sind [-nicht -]für die Kunden."))) == [("changed", None)]


def test_unmarked_prose_is_reviewed_in_each_language(desk):
    desk.ingest(amendment("2.6.11 Gradations of the Price", UP, marks=False))
    german = amendment("2.6.11 Abstufungen der Preise", GERMAN.format("0,05"), marks=False)
    assert brief(desk.ingest(german)) == [("needed", None)]


@pytest.mark.parametrize(
    ("copy", "day"),
    [(UP, JAN_13), (REWORDED.format("FDAX", "[-0.01-]{+0.05+}"), JAN_6)],
    ids=["same", "reworded"],
)
def test_a_withdrawn_edit_is_told_from_a_document_that_has_repeated_it(desk, copy, day):
    edit(desk, UP, JAN_13)
    first = desk.last.sha256
    desk.ingest(amendment(futures(RAISED), HEADING, copy, as_of=day))
    assert types(event for event in withdraw(desk.context, first) if event.data.section) == REPLACED


def test_a_withdrawn_edit_is_not_replaced_by_the_repeat_of_another(desk):
    other = "Orders are [-not -]binding."
    edit(desk, other, JAN_13)
    desk.ingest(amendment(futures(RAISED), HEADING, other))
    edit(desk, UP, JAN_13)
    assert types(take_back(desk)) == ["event.retracted"]


def test_a_text_without_marks_does_not_bring_an_edit_forward(desk):
    wording = TICK.format("0.01")
    desk.ingest(consolidated(HEADING, wording))
    edit(desk, wording + " {+Weekly contracts too.+}", JUNE)
    text = amendment(HEADING, wording + " Weekly contracts too.", marks=False)
    assert brief(desk.ingest(text, announced_date=JAN_13)) == []


def test_a_review_is_no_translation_of_a_struck_sentence_with_its_figures(desk):
    orders = "The orders of the day are binding for all of the {}."
    desk.ingest(consolidated(HEADING, TICK.format("0.01"), orders.format("traders")))
    edit(desk, "[-Die Gebühr für den FDAX ist EUR 0,01 bei den Kontrakten.-]", JAN_13)
    events = desk.ingest(amendment(HEADING, UP, orders.format("members"), marks=False))
    assert sorted(brief(events)) == [("changed", None), ("needed", None)]

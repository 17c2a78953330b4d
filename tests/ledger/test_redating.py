"""A decision that two documents give for two days, and what accepting the later day moves."""

from dataclasses import replace
from datetime import date

import pytest

from notifier.ingest import ingest, reread
from notifier.reading.read import read_document
from notifier.specs.origin import Origin
from notifier.use_cases import catalogue
from tests.ledger.papers import (
    RAISED,
    alpha,
    answer,
    beta,
    open_reviews,
)
from tests.support.desk import JAN_13, JAN_27, NEXT_YEAR, brief, futures
from tests.support.pdfs import amendment, row, struck

FEBRUARY, BETWEEN, MARCH = date(2027, 2, 1), date(2027, 1, 20), date(2027, 3, 1)
CLAUSE = ("1.3.5 Price Gradations", "The smallest price change of FESX is [-0.5-]{+1+} point.")
NEW_ID, NEW_SIZE = {"product_id": "[-AAAF-]{+AAAG+}"}, {"min_block_tes": "[-50-]{+75+}"}


def postpone(desk, first, second):
    desk.edition(alpha())
    desk.amend(first, announced_date=NEXT_YEAR)
    desk.amend(second, row("FILA"), announced_date=FEBRUARY)
    answer(desk)


@pytest.mark.parametrize(
    ("first", "second", "asked"),
    [
        ({"on": NEXT_YEAR}, {"on": FEBRUARY}, True),
        ({"on": NEXT_YEAR}, {"announced_date": FEBRUARY}, True),
        ({"announced_date": NEXT_YEAR}, {"on": FEBRUARY}, False),
        ({"on": NEXT_YEAR}, {"on": None}, False),
    ],
    ids=["two headers", "firm after header", "header after firm", "undated"],
)
def test_a_later_day_is_asked_about_if_it_is_as_sure_as_the_first(desk, first, second, asked):
    desk.amend(RAISED, **first)
    assert brief(desk.amend(RAISED, row("FILA"), **second)) == ([("needed", None)] if asked else [])


def test_a_header_date_brings_forward_what_only_a_header_has_dated(desk):
    desk.amend(RAISED, on=JAN_27)
    desk.amend(RAISED, row("FILA"))
    assert desk.value("AFRG", on=JAN_13) == "75"


def test_a_reprint_is_known_although_another_field_has_changed_in_between(desk):
    desk.amend(RAISED, announced_date=NEXT_YEAR)
    desk.amend(row("AFRG", min_block_tes="75", currency="[-EUR-]{+CHF+}"), announced_date=BETWEEN)
    events = desk.amend(RAISED | {"currency": "CHF"}, announced_date=FEBRUARY)
    assert brief(events) == [("needed", None)]


@pytest.mark.parametrize(
    ("others", "words"), [([], "This change was"), ([struck(beta())], "These changes were")]
)
def test_a_postponement_speaks_of_one_change_or_of_several(desk, others, words):
    desk.amend(RAISED, *others, on=NEXT_YEAR)
    review, _ = desk.amend(RAISED, *others, on=FEBRUARY)
    assert review.data.reason.startswith(f"{words} announced for 11 January 2027.")


def test_a_postponed_change_of_id_leaves_the_cells_of_its_row_on_their_day(desk):
    postpone(desk, alpha(**NEW_ID, **NEW_SIZE), alpha(**NEW_ID, min_block_tes="75"))
    assert [desk.value(product, on=BETWEEN) for product in ("AAAF", "AAAG")] == ["75", "unlisted"]
    assert [desk.value(product, on=FEBRUARY) for product in ("AAAF", "AAAG")] == ["unlisted", "75"]


def test_a_postponed_cell_leaves_the_change_of_id_of_its_row_on_its_day(desk):
    postpone(desk, alpha(**NEW_ID, **NEW_SIZE), alpha("AAAG", **NEW_SIZE))
    assert [desk.value("AAAG", on=day) for day in (BETWEEN, FEBRUARY)] == ["50", "75"]


def test_a_change_of_id_alone_can_be_postponed(desk):
    postpone(desk, alpha(**NEW_ID), alpha(**NEW_ID))
    assert [desk.value("AAAG", on=day) for day in (BETWEEN, FEBRUARY)] == ["unlisted", "50"]


def test_a_postponed_cell_leaves_the_question_about_another_on_its_day(desk):
    postponed = alpha(**NEW_SIZE)
    postpone(desk, postponed | {"currency": "[-EUR-]{+tbd+}"}, postponed)
    assert [(review.effective_date, *review.candidates) for review in open_reviews(desk)] == [
        (NEXT_YEAR, "currency")
    ]


def test_a_postponed_cell_leaves_another_documents_edit_of_the_row_on_its_day(desk):
    desk.amend(alpha(currency="[-EUR-]{+CHF+}"), announced_date=NEXT_YEAR)
    postpone(desk, alpha(**NEW_SIZE, currency="CHF"), alpha(**NEW_SIZE, currency="CHF"))
    assert (desk.value("AAAF", "currency", BETWEEN), desk.value("AAAF", on=BETWEEN)) == ("CHF", "50")


def test_a_postponed_clause_leaves_the_rows_and_other_clauses_of_its_document_on_their_day(desk):
    other = ("2.6.11 Orders", "Orders are [-not -]binding.")
    desk.ingest(amendment(futures(RAISED), *CLAUSE, *other, as_of=NEXT_YEAR))
    desk.ingest(amendment(*CLAUSE, as_of=FEBRUARY))
    answer(desk)
    days = {event.data.section: event.data.effective_date for event in catalogue.upcoming(desk.context)}
    assert days == {None: NEXT_YEAR, "2.6.11": NEXT_YEAR, "1.3.5": FEBRUARY}
    assert [result.events for result in reread(desk.context, read=read_document)] == [[], []]


def test_a_documents_other_date_moves_its_clauses_and_not_the_parts_that_have_a_day_of_their_own(desk):
    own_day = ("2.6.11 Orders", "Orders are [-not -]binding.")
    pdf = amendment(futures(RAISED, struck(beta())), *own_day, *CLAUSE, as_of=None)
    read = read_document(pdf, "test.pdf")
    for part in (read.rows[0], *(clause for clause in read.clauses if clause.section == "2.6.11")):
        part.effective_date = MARCH
    ingest(
        desk.context, pdf, Origin("test.pdf", announced_date=NEXT_YEAR), replace(read, other_dates=[FEBRUARY])
    )
    answer(desk)
    pending = catalogue.upcoming(desk.context)
    assert {event.data.product_id or event.data.section: event.data.effective_date for event in pending} == {
        "AFRG": MARCH,
        "2.6.11": MARCH,
        "BBBF": FEBRUARY,
        "1.3.5": FEBRUARY,
    }

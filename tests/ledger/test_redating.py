"""A decision that two documents give for two days, and what accepting the later day moves."""

from dataclasses import replace
from datetime import date

import pytest

from notifier.ingest import ingest, propose_postponement, reread
from notifier.reading.read import read_document
from notifier.specs.document import Place, Row
from notifier.specs.ledger.redatings import Redating, moved
from notifier.specs.ledger.statements import Provenance, Statement
from notifier.specs.origin import Origin
from notifier.use_cases import catalogue
from tests.ledger.papers import (
    RAISED,
    alpha,
    answer,
    beta,
    misread_amendment,
    open_reviews,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief, futures
from tests.support.pdfs import amendment, consolidated, inserted, row, struck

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
    pending = [event.data for event in catalogue.upcoming(desk.context)]
    days = {data.product_id or data.section: data.effective_date for data in pending}
    assert days == {"AFRG": NEXT_YEAR, "2.6.11": NEXT_YEAR, "FESX": FEBRUARY, "1.3.5": FEBRUARY}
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
        "FESX": FEBRUARY,
        "1.3.5": FEBRUARY,
    }


@pytest.mark.parametrize("edit", [NEW_SIZE, NEW_ID], ids=["cell", "ID"])
def test_the_unmarked_cells_of_a_row_are_postponed_with_its_only_edit(desk, edit):
    postpone(desk, alpha(**edit, currency="CHF"), alpha(**edit, currency="CHF"))
    assert desk.value("AAAF", "currency", BETWEEN) == "EUR"


def test_a_value_that_the_later_document_replaces_does_not_stay_behind(desk):
    first = alpha(**NEW_SIZE, contract_size="[-100-]{+10+}", currency="[-EUR-]{+CHF+}")
    desk.amend(first, announced_date=NEXT_YEAR)
    desk.amend(alpha(**NEW_SIZE, contract_size="[-100-]{+500+}", currency="CHF"), announced_date=FEBRUARY)
    answer(desk)
    assert [desk.value("AAAF", "contract_size", day) for day in (BETWEEN, FEBRUARY)] == [None, "500"]


@pytest.mark.parametrize(
    "reading",
    [{"unclear": ["tick_size"]}, {"fused": {"tick_size": ("0.05", "0.005")}}],
    ids=["unclear", "glued"],
)
def test_a_cell_that_is_doubtful_in_both_documents_is_asked_about_for_the_later_day_alone(desk, reading):
    desk.edition(alpha())
    cells = NEW_SIZE | {"tick_size": "0.05"}
    misread_amendment(desk, alpha(**cells, currency="[-EUR-]{+CHF+}"), on=NEXT_YEAR, reading=reading)
    misread_amendment(desk, alpha(**cells, currency="CHF"), on=FEBRUARY, reading=reading)
    answer(desk)
    assert [review.effective_date for review in open_reviews(desk)] == [FEBRUARY]


def test_an_edit_of_a_product_whose_addition_is_postponed_becomes_a_review(desk):
    desk.amend(inserted(alpha()), on=NEXT_YEAR)
    desk.amend(alpha(**NEW_SIZE), on=NEXT_YEAR)
    desk.amend(inserted(alpha(min_block_tes="75")), on=FEBRUARY)
    answer(desk)
    assert [(review.product_id, review.effective_date) for review in open_reviews(desk)] == [
        ("AAAF", NEXT_YEAR)
    ]


def test_a_document_keeps_its_day_when_one_of_its_rows_is_postponed(desk):
    postpone(desk, alpha(**NEW_SIZE, currency="[-EUR-]{+CHF+}"), alpha(**NEW_SIZE, currency="CHF"))
    days = [entry.source.effective_date for entry in catalogue.history(desk.context, "AAAF")]
    assert days == [JAN_6, NEXT_YEAR, FEBRUARY]


def test_a_row_that_a_later_document_has_taken_over_is_not_postponed_with_the_rest_of_its_own(desk):
    first = {"on": NEXT_YEAR, "circular": "101/26", "reading": {"effective_date": FEBRUARY}}
    misread_amendment(desk, struck(beta()), RAISED, **first)
    desk.amend(RAISED, on=FEBRUARY)
    answer(desk)
    take_back(desk)
    origin = Origin("103/26", url="http://site/103", circular="103/26")
    propose_postponement(desk.context, origin, "101/26", MARCH, cancelled=False, text="It is put off.")
    answer(desk)
    list(reread(desk.context, read=read_document))
    assert "AFRG" not in [event.data.product_id for event in catalogue.upcoming(desk.context)]


def test_editions_before_its_new_day_do_not_lag_behind_a_postponed_clause(desk):
    old_wording = (CLAUSE[0], "The smallest price change of FESX is 0.5 point.")
    desk.ingest(consolidated(*old_wording))
    desk.ingest(amendment(*CLAUSE, as_of=NEXT_YEAR))
    desk.ingest(amendment(*CLAUSE, as_of=FEBRUARY))
    answer(desk)
    days = (BETWEEN, date(2027, 1, 27))
    assert [desk.ingest(consolidated(*old_wording, as_of=day)) for day in days] == [[], []]


def test_a_persons_answer_is_no_postponement_of_an_addition_that_comes_late(desk):
    misread_amendment(desk, inserted(alpha()), on=JAN_20)
    answer(desk)
    desk.amend(inserted(alpha()), announced_date=JAN_13)
    assert open_reviews(desk) == []


def test_a_postponement_is_asked_anew_when_the_first_day_is_corrected(desk):
    desk.amend(RAISED, on=NEXT_YEAR)
    first = desk.last.sha256
    desk.amend(RAISED, on=FEBRUARY, circular="002/27")
    desk.amend(RAISED, on=BETWEEN, replaces=first, circular="001/27")
    [review] = open_reviews(desk)
    assert "announced for 20 January 2027" in review.reason


def test_a_dated_copy_of_two_undated_texts_is_no_postponement(desk, clock):
    desk.amend(RAISED, on=None)
    clock.advance(days=1)
    desk.amend(RAISED, row("FILA"), on=None)
    desk.amend(RAISED, row("FILB"), announced_date=FEBRUARY)
    assert open_reviews(desk) == []


def test_the_cells_that_a_postponed_change_of_id_leaves_behind_are_not_rated_as_one(desk):
    postpone(desk, alpha(**NEW_ID, min_block_tes="[-50-]{+tbd+}"), alpha(**NEW_ID))
    assert [(review.product_id, review.severity) for review in open_reviews(desk)] == [("AAAF", "medium")]


@pytest.mark.parametrize(
    ("marks", "parts"),
    [
        ({}, [(FEBRUARY, ["currency", "min_block_tes"])]),
        ({"mark": "changed", "before": {"currency": "EUR"}}, [(NEXT_YEAR, ["currency", "min_block_tes"])]),
        (
            {"mark": "added", "unclear": ["currency", "min_block_tes"]},
            [(FEBRUARY, ["min_block_tes"]), (NEXT_YEAR, ["currency"])],
        ),
    ],
    ids=["unmarked", "another cell is edited", "inserted and unclear"],
)
def test_what_a_postponed_cell_takes_along_of_a_row_that_does_not_edit_it(marks, parts):
    printed = Row("stock_futures", "AAAF", Place(1), "", {"currency": "CHF", "min_block_tes": "75"}, **marks)
    statement = Statement(printed, NEXT_YEAR, Provenance(1, "amendment", 1))
    redating = Redating(NEXT_YEAR, FEBRUARY, "stock_futures", "AAAF", "min_block_tes")
    assert [(part.day, list(part.row.values)) for part in moved([statement], [redating])] == parts

"""Each kind of open review, as a doubt about a value or an announced change."""

from datetime import date

import pytest

from notifier.ingest import propose_postponement
from notifier.specs.origin import Announcement, Origin
from notifier.specs.record.doubts import Doubt, by_event, certainty_of
from notifier.store.doubts import certainties, open_doubts
from notifier.use_cases import catalogue, reviews
from tests.ingest.test_postponements import CLAUSE, FEBRUARY, publish
from tests.ledger.papers import RAISED, answer, misread_amendment
from tests.support.desk import FILLERS, JAN_13, JAN_20, NEXT_YEAR, futures
from tests.support.pdfs import consolidated, inserted, row, struck

POSTPONED = "It may be postponed to 1 February 2027."


@pytest.fixture(autouse=True)
def baseline(desk):
    desk.edition(row("AFRG"), row("BAYF"))


def doubts(desk):
    with desk.context.database.read() as session:
        return open_doubts(session)


def sentences(desk):
    """By product or section, the doubt about each change that is to come."""
    events = catalogue.upcoming(desk.context)
    with desk.context.database.read() as session:
        given = certainties(session, events)
    return {event.data.product_id or event.data.section: given[event.id].doubt for event in events}


def say(desk, day, cancelled=False):
    origin = Origin("circular", "https://example.test/002-27", "002/27")
    return propose_postponement(desk.context, origin, "105/26", day, cancelled=cancelled, text="Words")


@pytest.mark.parametrize(
    ("printed", "fields", "text"),
    [
        (RAISED, {"min_block_tes": "75"}, "The minimum block trade size may be 75."),
        (struck(row("AFRG")), {"listed": "no"}, "It may be delisted."),
        (inserted(row("NEWF")), {"listed": "yes"}, "It may be introduced."),
    ],
)
def test_a_doubted_row_names_its_fields_with_the_proposed_values(desk, printed, fields, text):
    [review, _] = misread_amendment(desk, printed)
    [doubt] = doubts(desk)
    assert (doubt.fields, doubt.text, doubt.day) == (fields, text, JAN_13)
    assert (doubt.review, doubt.product_ids) == (review.id, {review.data.product_id})


def test_a_glued_cell_names_its_readings(desk):
    desk.amend(row("AFRG", min_block_tes="4075"), marks=False)
    [doubt] = doubts(desk)
    assert list(doubt.fields) == ["min_block_tes"] and "75" in doubt.text


def test_products_that_an_edition_lacks_may_be_delisted(desk):
    desk.ingest(consolidated(futures(*FILLERS), as_of=JAN_20))
    [doubt] = doubts(desk)
    assert (doubt.product_ids, doubt.fields) == ({"AFRG", "BAYF"}, {"listed": "no"})


@pytest.mark.parametrize(
    ("day", "cancelled", "text"),
    [
        (FEBRUARY, False, POSTPONED),
        (None, False, "It may be postponed, with no new date."),
        (None, True, "It may be cancelled."),
    ],
)
def test_a_circulars_words_doubt_all_of_the_amendment_and_no_other_of_its_day(desk, day, cancelled, text):
    publish(desk, NEXT_YEAR, RAISED, prose=CLAUSE, circular="105/26")
    publish(desk, NEXT_YEAR, struck(row("BAYF")), circular="106/26")
    [review] = say(desk, day, cancelled)
    assert [sentences(desk)[key] for key in ("AFRG", "1.3.5", "BAYF")] == [text, text, None]
    reviews.dismiss(desk.context, review.id)
    assert not any(sentences(desk).values())


def test_a_postponement_finds_the_events_of_a_corrected_document_and_of_a_second_postponement(desk):
    publish(desk, NEXT_YEAR, RAISED, circular="105/26")
    publish(desk, NEXT_YEAR, RAISED, struck(row("BAYF")), circular="105/26", replaces=desk.last.sha256)
    say(desk, date(2027, 1, 18))
    answer(desk)
    say(desk, FEBRUARY)
    assert sentences(desk) == {"AFRG": POSTPONED, "BAYF": POSTPONED}


def test_a_row_in_review_is_postponed_with_its_amendment(desk):
    misread_amendment(desk, RAISED, on=NEXT_YEAR, circular="105/26")
    say(desk, FEBRUARY)
    assert doubts(desk)[0].text == f"The minimum block trade size may be 75. {POSTPONED}"


def test_a_repeat_for_a_later_day_doubts_only_what_is_repeated(desk):
    publish(desk, NEXT_YEAR, RAISED, struck(row("BAYF")), inserted(row("NEWF")), prose=CLAUSE)
    publish(desk, FEBRUARY, RAISED, inserted(row("NEWF")), prose=CLAUSE)
    assert [sentences(desk)[key] for key in ("AFRG", "NEWF", "1.3.5", "BAYF")] == [*[POSTPONED] * 3, None]


def test_a_review_about_the_date_names_the_other_day(desk):
    desk.amend(RAISED, announced_date=NEXT_YEAR, other_dates=(FEBRUARY,))
    assert sentences(desk) == {"AFRG": "It may take effect on 1 February 2027 instead."}


def test_a_count_that_disagrees_doubts_what_was_counted(desk):
    announced = (Announcement("stock_futures", "added", 1),)
    publish(desk, NEXT_YEAR, RAISED, inserted(row("NEWF")), inserted(row("NEWG")), announcements=announced)
    text = "The circular counts 1 of these, the amendment 2."
    assert sentences(desk) == {"AFRG": None, "NEWF": text, "NEWG": text}


def test_a_copy_that_a_correction_speaks_against_is_doubted(desk):
    publish(desk, NEXT_YEAR, RAISED, struck(row("BAYF")), circular="105/26")
    original = desk.last.sha256
    publish(
        desk, NEXT_YEAR, RAISED, struck(row("BAYF")), row("FILA"), inserted(row("NEWF")), circular="106/26"
    )
    publish(desk, NEXT_YEAR, RAISED, replaces=original)
    text = "It may be withdrawn: a corrected document lacks it."
    assert sentences(desk) == {"AFRG": None, "BAYF": text, "NEWF": None}


@pytest.mark.parametrize(
    ("list_state", "is_undated", "is_doubted", "state"),
    [
        (None, False, False, "announced"),
        (None, True, False, "undated"),
        ("announced", True, True, "in_review"),
        ("confirmed", True, False, "confirmed"),
        ("confirmed", False, True, "in_review"),
        ("overdue", False, True, "overdue"),
        ("contradicted", False, False, "disputed"),
    ],
)
def test_the_worst_state_counts_and_no_sentence_is_lost(list_state, is_undated, is_doubted, state):
    doubt = Doubt("evt_review", 1, None, FEBRUARY, POSTPONED, frozenset(["evt_change"]))
    certainty = certainty_of("evt_change", list_state, is_undated, by_event([doubt] if is_doubted else []))
    assert certainty.state == state
    assert (POSTPONED in (certainty.doubt or "")) == is_doubted
    assert (certainty.doubt is None) == (state in ("announced", "confirmed"))

"""What a retraction holds, and how the event that takes its place says what is different."""

import pytest

from notifier.ingest import withdraw
from notifier.specs.lines import lines
from tests.ledger.papers import GLUED, JUNE, RAISED, alpha, answer, beta, misread_amendment, take_back
from tests.support.desk import JAN_20, JAN_27, NEXT_YEAR, brief
from tests.support.pdfs import amendment, inserted, row, struck, table

RENAMED = alpha("[-AAAF-]{+AAAG+}")
HEADING = "2.6.11 Price Gradations"
TICK = "The smallest price change of the FDAX contract shall be EUR [-0.01-]{{+{}+}}."
SHORT = {"values": {"name": "Alpha AG", "currency": "EUR"}}


def corrected(desk, *rows, **how):
    return desk.amend(*rows, replaces=desk.last.sha256, **how)


def corrections(events):
    """For each retraction, how the event that replaces it differs. None if none does."""
    by_id = {event.id: event.data.correction for event in events}
    return [by_id.get(event.data.replaced_by) for event in events if event.type == "event.retracted"]


def test_a_retraction_is_found_by_the_group_and_the_old_id_of_its_event(desk):
    desk.amend(RENAMED)
    [event] = take_back(desk)
    assert (event.data.product_ids, event.data.values) == (["AAAF"], {"group_id": "DE01"})
    assert "replaced_by" not in event.to_json()["data"]


@pytest.mark.parametrize(
    ("first", "second", "difference"),
    [
        (RAISED, row("AFRG", min_block_tes="[-50-]{+100+}"), "not minimum block trade size 50 → 75"),
        (RAISED | {"currency": "[-EUR-]{+CHF+}"}, RAISED, "not currency EUR → CHF"),
        (RAISED, row("AFRG", min_block_tes="[-40-]{+75+}"), "corrects an earlier report"),
        (RAISED, row("AFRG", currency="[-EUR-]{+CHF+}"), None),
        (inserted(alpha()), inserted(alpha(contract_size="10")), "contract size now 10, not 100"),
        (inserted(alpha()), inserted(alpha("AAAG")), "now under AAAG, not AAAF"),
        (inserted(alpha()), inserted(beta()), None),
        (inserted(alpha()), struck(alpha()), None),
        (struck(alpha()), inserted(alpha()), None),
        (struck(alpha()), alpha(currency="[-EUR-]{+CHF+}"), None),
        (struck(alpha()), struck(alpha("AAAG", contract_size="10")), "now under AAAG, not AAAF"),
        (RENAMED, alpha("[-AAAF-]{+AAAH+}"), "not product ID AAAF → AAAG"),
    ],
)
def test_a_correction_says_how_it_differs_from_the_event_that_it_replaces(desk, first, second, difference):
    desk.amend(first)
    assert corrections(corrected(desk, second)) == [difference]


def test_a_correction_that_gives_an_addition_one_more_value_replaces_it(desk):
    misread_amendment(desk, inserted(alpha()), reading={"values": {"name": "Alpha AG"}}, title="Short")
    assert brief(corrected(desk, inserted(alpha()), row("FILA"))) == [
        ("retracted", "AAAF"),
        ("added", "AAAF"),
    ]


def test_a_day_in_another_year_is_told_with_its_year(desk):
    desk.amend(RAISED)
    assert corrections(corrected(desk, RAISED, on=NEXT_YEAR)) == [
        "now on 11 January 2027, not 13 January 2025"
    ]


def test_an_addition_replaces_a_first_sight_that_was_wrong(desk):
    desk.amend(alpha(), marks=False)
    assert corrections(corrected(desk, inserted(alpha(contract_size="10")))) == [
        "contract size now 10, not 100"
    ]


def test_one_event_replaces_only_one(desk):
    desk.amend(inserted(alpha()), inserted(alpha("AAAG")))
    assert corrections(corrected(desk, inserted(alpha("AAAH")))) == ["now under AAAH, not AAAF", None]


def test_of_two_products_with_one_name_the_one_with_the_same_id_replaces_an_event(desk):
    desk.amend(inserted(alpha()))
    events = corrected(desk, inserted(alpha("AAAE")), inserted(alpha()), on=JAN_20)
    assert corrections(events) == ["now on 20 January, not 13 January"]


def test_rows_without_ids_are_not_taken_for_one_another(desk):
    desk.ingest(amendment(table("allocation_scheme", inserted({"name": "Index Options"}))))
    other = amendment(table("allocation_scheme", inserted({"name": "Bond Options"})))
    assert corrections(desk.ingest(other, replaces=desk.last.sha256)) == [None]


def test_a_review_does_not_replace_a_review(desk):
    desk.edition(row("AFRG", min_block_tes="25"))
    desk.amend(GLUED, marks=False)
    assert corrections(corrected(desk, row("AFRG", min_block_tes="100500"), marks=False)) == [None]


def test_a_corrected_clause_says_what_was_reported_before(desk):
    desk.ingest(amendment(HEADING, TICK.format("0.05")))
    _, difference = corrections(
        desk.ingest(amendment(HEADING, TICK.format("0.02")), replaces=desk.last.sha256)
    )
    assert difference.startswith("not as reported before: ")
    assert "0.05" in difference


@pytest.mark.parametrize("marks", ["{{+{}+}}", "[-{}-]"], ids=["inserted", "struck"])
@pytest.mark.parametrize(
    ("text", "difference"),
    [("Orders are binding.", "now on 20 January, not 13 January"), ("Quotes are public.", None)],
    ids=["the same", "another"],
)
def test_a_paragraph_is_replaced_only_by_the_same_paragraph(desk, marks, text, difference):
    desk.ingest(amendment(HEADING, marks.format("Orders are binding.")))
    later = amendment(HEADING, marks.format(text), as_of=JAN_20)
    assert corrections(desk.ingest(later, replaces=desk.last.sha256)) == [difference]


@pytest.mark.parametrize(
    ("second", "alerted"),
    [(inserted(alpha()), False), (inserted(alpha(currency="CHF")), True), (inserted(alpha("AAAG")), True)],
    ids=["only the day", "a value", "the ID"],
)
def test_history_that_corrects_an_alert_alerts_unless_only_a_past_day_differs(desk, second, alerted):
    desk.amend(inserted(alpha()))
    retraction, *_ = [
        event for event in corrected(desk, second, on=JAN_20, alert="never") if event.data.retracts
    ]
    assert retraction.data.backfilled is not alerted


def test_a_correction_that_drops_a_value_of_an_addition_replaces_it(desk):
    desk.amend(inserted(alpha()))
    events = misread_amendment(desk, inserted(alpha()), row("FILA"), reading=SHORT, replaces=desk.last.sha256)
    assert brief(events) == [("retracted", "AAAF"), ("added", "AAAF")]


def test_a_correction_that_gives_an_unmarked_addition_more_values_replaces_it(desk):
    desk.edition()
    misread_amendment(desk, alpha(), reading=SHORT)
    assert brief(corrected(desk, alpha(), row("FILA"))) == [("retracted", "AAAF"), ("added", "AAAF")]


def test_an_unmarked_addition_stands_when_a_copy_prints_more_or_the_baseline_is_withdrawn(desk):
    desk.edition()
    baseline = desk.last.sha256
    misread_amendment(desk, alpha(), reading=SHORT)
    assert brief(desk.amend(alpha(), language="de")) == []
    assert brief(withdraw(desk.context, baseline)) == []
    events = desk.amend(alpha(min_block_tes="[-50-]{+75+}"), on=JUNE)
    assert brief(events) == [("changed", "AAAF", ("min_block_tes", "50", "75"))]


def test_an_event_that_another_document_replaces_gives_that_ones_day(desk):
    desk.amend(RAISED)
    first = desk.last.sha256
    desk.amend(RAISED, on=JAN_27)
    assert corrections(withdraw(desk.context, first)) == ["now on 27 January, not 13 January"]


def test_of_two_changes_the_nearest_in_time_replaces_an_event(desk):
    desk.amend(RAISED, on=JUNE)
    rows = row("AFRG", min_block_tes="[-60-]{+100+}"), row("AFRG", min_block_tes="[-50-]{+60+}")
    events = misread_amendment(desk, *rows, reading={"effective_date": JUNE}, replaces=desk.last.sha256)
    assert corrections(events) == ["not minimum block trade size 50 → 75"]


def test_a_line_gives_its_day_unless_its_correction_does(desk):
    desk.amend(RAISED, inserted(beta()), on=JAN_20)
    rows = inserted(beta(currency="CHF")), RAISED
    events = misread_amendment(
        desk, *rows, reading={"effective_date": JAN_20}, on=JAN_27, replaces=desk.last.sha256
    )
    details = {line.event.data.product_id: line.detail for line in lines(events)}
    assert details["AFRG"].endswith("(now on 27 January, not 20 January)")
    assert "20 January" in details["BBBF"]


def test_an_unmarked_addition_stands_when_a_person_settles_one_of_its_cells(desk):
    desk.edition()
    misread_amendment(desk, row("AFRG"), reading={"unclear": ["min_block_tes"]})
    assert brief(answer(desk, min_block_tes="75")) == [("changed", "AFRG", ("min_block_tes", None, "75"))]


def test_an_addition_is_replaced_if_its_value_is_not_the_one_that_a_change_of_its_day_strikes(desk):
    desk.amend(RAISED)
    desk.amend(inserted(row("AFRG", min_block_tes="40")))
    assert ("added", "AFRG") in brief(corrected(desk, inserted(row("AFRG"))))


def test_a_first_sight_stands_when_a_correction_prints_more_columns(desk):
    misread_amendment(desk, alpha(), reading=SHORT | {"marks_lost": True})
    assert brief(corrected(desk, alpha(), marks=False)) == []

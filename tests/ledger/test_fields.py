"""Which of the values that documents print for a field holds."""

from datetime import date

import pytest

from notifier.store.ledger import steps
from tests.ledger.papers import (
    FEB_3,
    GLUED,
    JULY,
    JUNE,
    RAISE,
    RAISED,
    WEEKLY,
    alpha,
    answer,
    beta,
    imported,
    misread_amendment,
    open_reviews,
    options,
    take_back,
)
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, brief
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table


def tes(old, new):
    return "changed", "AFRG", ("min_block_tes", old, new)


def printed(size):
    return row("AFRG", min_block_tes=size)


def print_beside_an_edit(desk, cells, on, other="FILA"):
    return desk.amend(cells, row(other, currency="[-EUR-]{+CHF+}"), on=on)


def about_afrg(events):
    return [line for line in brief(events) if line[1] == "AFRG"]


@pytest.mark.parametrize("stored", ["50", "25"])
def test_an_edition_that_is_ahead_of_a_redline_changes_nothing(desk, stored):
    desk.edition(printed(stored))
    desk.amend(RAISED, on=JAN_27)
    assert desk.edition(printed("75"), on=JAN_20) == []
    assert desk.value("AFRG", on=JAN_20) == stored


def test_a_first_sighting_that_is_ahead_of_a_redline_gives_the_struck_value(desk):
    desk.amend(RAISED, on=JAN_27)
    print_beside_an_edit(desk, printed("75"), JAN_13)
    assert desk.value("AFRG", on=JAN_13) == "50"


def test_a_baseline_is_taken_as_printed_although_it_is_ahead(desk):
    desk.amend(RAISED, on=JAN_27)
    desk.edition(printed("75"))
    assert desk.value("AFRG", on=JAN_6) == "75"


@pytest.mark.parametrize(
    ("edit", "day"),
    [
        (RAISED, NEXT_YEAR),
        (row("AFRG", min_block_enlight="[-25-]{+75+}"), JAN_27),
        (row("AFRG", min_block_enlight="[-75-]{+30+}"), JAN_13),
        (printed("[-50-]{+100+}"), JAN_27),
    ],
    ids=["over a year ahead", "brings it to another field", "strikes it in another field", "another value"],
)
@pytest.mark.parametrize("withdrawn", [False, True])
def test_a_redline_does_not_explain_an_edition_unless_it_has_that_value_there(desk, edit, day, withdrawn):
    desk.edition(row("AFRG"))
    desk.amend(edit, on=day)
    if withdrawn:
        take_back(desk)
    desk.edition(printed("75"), on=JAN_20)
    assert desk.value("AFRG", on=JAN_20) == "75"


def test_a_value_that_the_next_redline_strikes_holds_although_a_later_one_brings_it_back(desk):
    desk.edition(printed("25"))
    desk.amend(RAISED, on=JAN_27)
    desk.amend(printed("[-75-]{+50+}"), on=FEB_3)
    assert brief(desk.edition(printed("50"), on=JAN_20)) == [tes("25", "50")]


@pytest.mark.parametrize(("size", "expected"), [("25", []), ("50", []), ("100", [tes("75", "100")])])
def test_an_edition_may_lag_with_the_struck_or_the_stored_value_but_no_other(desk, size, expected):
    desk.edition(printed("25"))
    desk.amend(RAISED)
    assert brief(desk.edition(printed(size), on=JAN_20)) == expected


def test_an_undated_row_may_lag_behind_a_redline_of_any_age(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert about_afrg(print_beside_an_edit(desk, row("AFRG"), None)) == []


def test_an_edition_may_print_what_a_withdrawn_redline_brought_and_a_second_is_a_review(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    take_back(desk)
    assert desk.edition(printed("75"), on=JAN_20) == []
    [review] = desk.edition(printed("75"), on=JAN_27)
    assert "as 75, although the amendment that set it so was corrected or withdrawn" in review.data.reason


def test_an_edition_may_print_a_cell_of_a_withdrawn_change_of_id(desk):
    desk.edition(alpha())
    desk.amend(alpha("[-AAAF-]{+AAAG+}", min_block_tes="[-50-]{+75+}"))
    take_back(desk)
    assert desk.edition(alpha(min_block_tes="75"), on=JAN_20) == []


def test_an_edition_may_print_what_a_withdrawn_row_in_doubt_brought(desk):
    desk.edition(alpha())
    desk.amend(struck(alpha()), inserted(beta("AAAF", cash_market="XPAR")), on=JUNE)
    misread_amendment(desk, beta("AAAF", min_block_tes="[-50-]{+75+}"))
    take_back(desk)
    assert desk.edition(alpha(min_block_tes="75"), on=JAN_20) == []


def test_an_edition_may_print_an_inserted_row_as_it_was_before_its_correction(desk):
    desk.edition()
    desk.amend(inserted(row("NEWF", contract_size="10")))
    desk.amend(inserted(row("NEWF")), replaces=desk.last.sha256)
    assert desk.edition(row("NEWF", contract_size="10"), on=JAN_20) == []


def test_an_unmarked_cell_of_a_withdrawn_amendment_explains_nothing(desk):
    desk.edition(row("AFRG"))
    print_beside_an_edit(desk, printed("75"), JAN_13)
    take_back(desk)
    assert brief(desk.edition(printed("75"), on=JAN_20)) == [RAISE]


def test_a_withdrawn_redline_explains_nothing_once_another_has_brought_its_value(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    take_back(desk)
    desk.amend(RAISED, on=JAN_20)
    desk.amend(printed("[-75-]{+100+}"), on=JAN_27)
    assert brief(desk.edition(printed("75"), on=JUNE)) == [tes("100", "75")]


def test_a_withdrawn_redline_explains_a_value_that_held_before_it_or_is_another_fields(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    desk.amend(printed("[-75-]{+100+}"), on=JAN_20)
    desk.amend(printed("[-100-]{+75+}"), on=JAN_27)
    take_back(desk)
    desk.amend(printed("100") | {"min_block_enlight": "[-25-]{+75+}"}, on=FEB_3)
    assert desk.edition(printed("75") | {"min_block_enlight": "75"}, on=JUNE) == []


@pytest.mark.parametrize(("withdrawn", "size"), [(False, "50"), (True, "75")])
def test_a_product_that_an_edition_brings_back_has_the_printed_values(desk, withdrawn, size):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    if withdrawn:
        take_back(desk)
    desk.edition(on=JAN_20)
    desk.edition(printed(size), on=JAN_27)
    assert desk.value("AFRG") == size


def test_only_editions_of_two_days_make_a_contradiction(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    print_beside_an_edit(desk, row("AFRG"), date(2025, 1, 15))
    desk.edition(row("AFRG"), on=JAN_20)
    desk.edition(row("AFRG"), row("NEWF"), on=JAN_20)
    assert open_reviews(desk) == []


def test_an_amendment_that_prints_the_new_value_does_not_excuse_a_second_lagging_edition(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    desk.edition(row("AFRG"), on=JAN_20)
    print_beside_an_edit(desk, printed("75"), JAN_27)
    desk.edition(row("AFRG"), on=FEB_3)
    [review] = [review for review in open_reviews(desk) if review.product_id == "AFRG"]
    assert review.reason.endswith("as 50, although an amendment changes it to 75 on 13 January 2025.")


WEEKLIES = [
    (WEEKLY, "24 [-(incl. W)-]", "as yes, although", "it to none on"),
    ("24", "24 {+(incl. W)+}", "as none, although", "it to yes on"),
]


@pytest.mark.parametrize(("term", "edit", "as_printed", "as_decided"), WEEKLIES)
def test_a_contradiction_about_an_empty_field_calls_it_none(desk, term, edit, as_printed, as_decided):
    unchanged = options(row("ABBN", max_term_months=term))
    desk.ingest(consolidated(unchanged))
    desk.ingest(amendment(options(row("ABBN", max_term_months=edit))))
    for day in (JAN_20, JAN_27):
        desk.ingest(consolidated(unchanged, as_of=day))
    [review] = open_reviews(desk)
    assert review.candidates == {"weekly": ["yes"]}
    assert as_printed in review.reason
    assert as_decided in review.reason


@pytest.mark.parametrize(
    ("added", "in_edition", "reason"),
    [
        ("24", WEEKLY, "printed as yes, although another document sets it to none"),
        (WEEKLY, "24", "printed as none, although another document sets it to yes"),
    ],
)
def test_an_edition_that_differs_from_a_row_inserted_on_its_day_is_a_review(desk, added, in_edition, reason):
    desk.ingest(consolidated(options()))
    desk.ingest(amendment(options(inserted(row("ABBN", max_term_months=added)))))
    [review] = desk.ingest(consolidated(options(row("ABBN", max_term_months=in_edition)), as_of=JAN_13))
    assert reason in review.data.reason
    assert review.data.candidates == {"weekly": ["yes"]}


def test_an_edition_does_not_overrule_a_redline_of_its_day(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    [review] = desk.edition(printed("100"), on=JAN_13)
    assert (review.data.candidates, desk.value("AFRG")) == ({"min_block_tes": ["75", "100"]}, "75")


def test_an_edition_may_spell_a_name_otherwise_on_the_day_of_its_insertion(desk):
    desk.edition()
    desk.amend(inserted(alpha()))
    assert desk.edition(alpha(name="Alpha SE"), on=JAN_13) == []
    assert desk.value("AAAF", "name") == "Alpha AG"


def test_an_edition_fills_in_a_column_that_the_inserted_row_of_its_day_lacks(desk):
    desk.edition()
    columns = ["name", "product_id", "group_id", "cash_market", "contract_size", "tick_size", "currency"]
    desk.ingest(amendment(table("stock_futures", inserted(row("NEWF")), fields=columns)))
    assert (desk.edition(row("NEWF"), on=JAN_13), desk.value("NEWF")) == ([], "50")


def test_a_column_that_was_unknown_is_filled_in_silence(desk):
    imported(desk, row("AFRG"))
    assert about_afrg(print_beside_an_edit(desk, row("AFRG"), JAN_13)) == []
    assert desk.value("AFRG", "currency") == "EUR"


@pytest.mark.parametrize("known", [True, False])
def test_an_edition_outweighs_an_amendments_unmarked_row_of_its_day(desk, known):
    desk.edition(*[row("AFRG")] if known else [])
    print_beside_an_edit(desk, printed("75"), JAN_13)
    desk.edition(printed("40"), on=JAN_13)
    assert desk.value("AFRG") == "40"


@pytest.mark.parametrize("sizes", [("40", "75"), ("75", "40")])
def test_between_unmarked_rows_of_one_day_the_order_of_arrival_does_not_count(desk, sizes):
    desk.edition(row("AFRG"))
    for size in sizes:
        print_beside_an_edit(desk, printed(size), JAN_13)
    assert desk.value("AFRG") == "75"


def test_a_second_edition_of_one_day_is_held_against_the_first(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    assert brief(desk.edition(printed("75"), on=JAN_6)) == [RAISE, ("removed", "BAYF")]


def test_an_edition_can_undo_what_the_last_one_caught(desk):
    desk.edition(row("AFRG"))
    desk.edition(printed("75"), on=JAN_13)
    assert brief(desk.edition(row("AFRG"), on=JAN_20)) == [tes("75", "50")]


@pytest.mark.parametrize(("size", "day"), [("100", JAN_20), ("50", JUNE)])
def test_an_amendments_row_overrules_an_edition_with_a_third_value_or_after_sixty_days(desk, size, day):
    desk.edition(row("AFRG"))
    desk.edition(printed("75"), on=JAN_13)
    assert about_afrg(print_beside_an_edit(desk, printed(size), day)) == [tes("75", size)]


def test_an_amendments_unmarked_row_can_undo_anothers(desk):
    desk.edition(row("AFRG"))
    print_beside_an_edit(desk, printed("75"), JAN_13)
    assert about_afrg(print_beside_an_edit(desk, row("AFRG"), JAN_20, "FILB")) == [tes("75", "50")]


def test_a_cell_that_is_only_respelled_is_held_against_the_stored_value(desk):
    desk.edition(row("AFRG"))
    event, _ = desk.amend(row("AFRG", tick_size="[-0,050-]{+0.05+}"))
    assert (brief([event]), event.data.basis) == (
        [("changed", "AFRG", ("tick_size", "0.01", "0.05"))],
        "stored",
    )


def test_a_value_that_is_inserted_with_nothing_struck_replaces_the_stored_one(desk):
    desk.edition(row("AFRG"))
    assert brief(desk.amend(printed("{+75+}"))) == [RAISE]


@pytest.mark.parametrize("dated", [JAN_20, None])
@pytest.mark.parametrize(("old", "new"), [("50", "100"), ("40", "75")])
def test_a_redline_that_shares_only_one_value_with_the_last_is_no_reprint(desk, old, new, dated):
    desk.amend(RAISED)
    assert brief(desk.amend(printed(f"[-{old}-]{{+{new}+}}"), on=dated)) == [tes(old, new)]


@pytest.mark.parametrize("dated", [JAN_20, None])
def test_the_same_edit_of_another_field_is_no_reprint(desk, dated):
    desk.amend(row("AFRG", min_block_tes="40", min_block_enlight="[-50-]{+75+}"))
    assert brief(desk.amend(RAISED | {"min_block_enlight": "75"}, on=dated)) == [RAISE]


def test_a_redline_is_no_reprint_once_an_edition_has_brought_the_old_value_back(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    desk.edition(row("AFRG"), on=JUNE)
    assert brief(desk.amend(RAISED, on=JULY)) == [RAISE]


def test_after_a_year_a_redline_is_no_reprint_and_says_that_its_value_was_stored(desk):
    desk.amend(RAISED)
    event, _ = desk.amend(RAISED, on=NEXT_YEAR)
    assert event.data.notes == ["The stored minimum block trade size was 75 already."]


def test_a_redline_with_only_a_header_date_counts_if_the_pending_one_is_another_edit(desk):
    desk.edition(row("AFRG"))
    desk.amend(printed("[-75-]{+100+}"), announced_date=JUNE)
    assert brief(desk.amend(RAISED)) == [RAISE]


@pytest.mark.parametrize(("stored", "old"), [(None, "50"), ("50", "50"), ("40", "40")])
def test_two_edits_of_one_day_are_one_change_from_what_held_before_it(desk, stored, old):
    desk.edition(*[printed(stored)] if stored else [row("BAYF")], on=JAN_6 if stored else JUNE)
    desk.amend(RAISED)
    assert about_afrg(desk.amend(printed("[-75-]{+100+}"))) == [("retracted", "AFRG"), tes(old, "100")]


def test_of_two_rival_edits_of_one_day_the_later_is_told_with_its_own_struck_value(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    assert brief(desk.amend(printed("[-40-]{+100+}"))) == [("retracted", "AFRG"), tes("40", "100")]


def test_an_answer_changes_what_a_late_amendment_has_made_the_old_value(desk):
    desk.edition(printed("25"))
    desk.amend(GLUED, marks=False, on=JAN_20)
    answer(desk, min_block_tes="75")
    assert brief(desk.amend(printed("[-25-]{+40+}"))) == [
        ("retracted", "AFRG"),
        tes("25", "40"),
        tes("40", "75"),
    ]


def test_weekly_expiries_are_a_change_where_the_first_row_was_known_to_have_none(desk):
    desk.ingest(amendment(options(row("ABBN", currency="[-EUR-]{+CHF+}"))))
    later = options(row("ABBN", currency="CHF", max_term_months=WEEKLY, contract_size="[-100-]{+10+}"))
    event, _ = desk.ingest(amendment(later, as_of=JAN_20))
    assert event.data.changes["weekly"].new == "yes"
    assert event.data.notes == ["Not marked, but different from the stored spec: weekly expiries."]


def test_a_withdrawn_redline_still_explains_its_value_after_another_has_brought_a_third(desk):
    desk.edition(row("AFRG"))
    desk.amend(RAISED)
    take_back(desk)
    desk.amend(printed("[-50-]{+100+}"), on=JAN_20)
    assert desk.edition(printed("75"), on=JAN_27) == []


def test_a_withdrawn_redline_explains_nothing_for_the_company_that_has_taken_its_id(desk):
    desk.edition(alpha())
    desk.amend(alpha(min_block_tes="[-50-]{+75+}"), on=JAN_20)
    take_back(desk)
    desk.amend(alpha("[-AAAF-]{+AAAG+}"), inserted(beta("AAAF")))
    events = desk.edition(alpha("AAAG"), beta("AAAF", min_block_tes="75"), on=JAN_27)
    assert brief(events) == [("changed", "AAAF", ("min_block_tes", "50", "75"))]


def test_an_edition_does_not_overrule_an_answer_of_its_day_that_a_late_redline_has_anticipated(desk):
    desk.edition(printed("25"))
    desk.amend(GLUED, marks=False, on=JAN_20)
    answer(desk, min_block_tes="75")
    desk.amend(printed("[-25-]{+75+}"), announced_date=JAN_13)
    desk.edition(printed("100"), on=JAN_20)
    assert desk.value("AFRG") == "75"


def test_a_row_that_repeats_what_is_known_adds_no_step(desk):
    desk.edition(row("AFRG"))
    print_beside_an_edit(desk, row("AFRG"), JAN_13)
    with desk.context.database.read() as session:
        assert [step.product_id for step in steps.matching(session)].count("AFRG") == 1

"""Which moves of the list become events, and when."""

from datetime import date

import pytest

from notifier.demo.product_lists import fillers
from notifier.ingest import withdraw
from notifier.use_cases import reviews
from tests.support.desk import Desk, brief
from tests.support.lists import give, give_file, list_file, listed
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

START, FRI_BEFORE, MON, TUE, WED, THU, FRI, SAT = (date(2025, 1, d) for d in (6, 10, *range(13, 19)))
NEXT_MON = date(2025, 1, 20)
RAISE = row("AFRG", min_block_tes="[-50-]{+75+}")
AFRG, BAYF, RAISED = listed("AFRG"), listed("BAYF"), listed("AFRG", min_block_tes="75")
TOLD = ("changed", "AFRG", ("min_block_tes", "50", "75"))
CONFIRMED, RETRACTED, REVIEW = ("confirmed", None), ("retracted", "AFRG"), ("needed", "AFRG")


@pytest.fixture
def desk(sqlite_context):
    give(sqlite_context, AFRG, BAYF, on=START)
    return Desk(sqlite_context)


def open_reviews(desk):
    return [item.event for item in reviews.list_reviews(desk.context, "open")]


def test_a_move_is_told_once_the_amendment_that_explained_it_is_withdrawn(context):
    desk = Desk(context)
    give(context, AFRG, on=START)
    desk.amend(RAISE, on=MON)
    assert brief(give(context, RAISED, on=FRI_BEFORE)) == [CONFIRMED]
    events = withdraw(context, desk.last.sha256)
    assert brief(events) == [RETRACTED, TOLD]
    assert (events[1].data.effective_date, events[1].data.source.name) == (FRI_BEFORE, "productlist.csv")
    assert give(context, RAISED, on=TUE) == []


@pytest.mark.parametrize(
    ("printed", "rows", "told"),
    [
        (
            RAISE,
            [listed("AFRG", min_block_tes="57"), BAYF],
            ("changed", "AFRG", ("min_block_tes", "50", "57")),
        ),
        (struck(row("AFRG")), [BAYF], ("removed", "AFRG")),
        (inserted(row("NEWF", tick_size="0.0001")), [AFRG, BAYF, listed("NEWF")], ("added", "NEWF")),
        (
            row("AFR[-G-]{+H+}"),
            [AFRG | {"PRODUCT_ID": "AFRH"}, BAYF],
            ("changed", "AFRH", ("product_id", "AFRG", "AFRH")),
        ),
    ],
    ids=["contradicted", "removed", "added", "new ID"],
)
def test_so_is_any_other_move_that_it_had_taken_up(desk, printed, rows, told):
    desk.amend(printed, on=MON)
    give(desk.context, *rows, on=MON)
    give(desk.context, *rows, on=TUE)
    assert brief(withdraw(desk.context, desk.last.sha256))[1:] == [told]
    assert open_reviews(desk) == []


def test_a_move_is_told_if_its_amendment_is_corrected_to_a_later_day(desk):
    desk.amend(RAISE, on=MON)
    give(desk.context, RAISED, BAYF, on=MON)
    events = desk.amend(RAISE, on=NEXT_MON, replaces=desk.last.sha256)
    assert [(event.data.table, event.data.effective_date) for event in events if event.data.changes] == [
        ("stock_futures", NEXT_MON),
        ("product_list", MON),
    ]


def test_a_move_that_is_told_late_says_if_it_is_history(desk):
    desk.amend(RAISE, on=MON)
    give(desk.context, RAISED, BAYF, on=MON)
    give(desk.context, listed("AFRG", min_block_tes="90"), BAYF, on=TUE)
    _, late = withdraw(desk.context, desk.last.sha256)
    assert late.data.notes[-1] == "Since changed. Today: minimum block trade size 90."


def test_moves_of_a_list_for_a_past_day_are_never_told(desk):
    desk.amend(RAISE, on=MON)
    give(desk.context, RAISED, BAYF, on=MON)
    give(desk.context, RAISED, BAYF, listed("NEWF"), on=THU)
    assert give(desk.context, RAISED | {"CURRENCY": "CHF"}, BAYF, on=TUE) == []
    moved_again = give(desk.context, RAISED | {"CASH_MARKET_ID": "XPAR"}, BAYF, listed("NEWF"), on=FRI)
    assert brief(moved_again) == [("changed", "AFRG", ("cash_market", "XETR", "XPAR"))]
    assert brief(withdraw(desk.context, desk.last.sha256)) == [RETRACTED, TOLD]


def test_a_product_is_removed_once_the_next_trading_days_list_lacks_it_too(desk):
    assert [give(desk.context, BAYF, on=day) for day in (FRI, FRI, SAT)] == [[], [], []]
    [removal] = give(desk.context, BAYF, on=NEXT_MON)
    assert (brief([removal]), removal.data.effective_date) == ([("removed", "AFRG")], FRI)
    assert give(desk.context, BAYF, on=NEXT_MON) == []


def test_a_product_that_one_list_lacks_has_not_left(desk):
    assert give(desk.context, BAYF, on=MON) == []
    assert brief(give(desk.context, RAISED, BAYF, on=TUE)) == [TOLD]


@pytest.mark.parametrize(("days_away", "told"), [(1, set()), (2, {"product.removed", "product.added"})])
def test_returns_are_no_flood_and_are_told_if_the_removals_were(sqlite_context, days_away, told):
    rows = fillers(120)
    lists = [rows, *[rows[12:]] * days_away, rows]
    events = [
        event
        for day, products in zip((MON, TUE, WED, THU), lists, strict=False)
        for event in give_file(sqlite_context, list_file(products), day).events
    ]
    assert ({event.type for event in events}, len(events)) == (told, 12 * len(told))


def test_an_amendment_of_most_products_is_no_flood(sqlite_context):
    rows = fillers(12)
    give_file(sqlite_context, list_file(rows), START)
    Desk(sqlite_context).amend(*(RAISE | row(one["PRODUCT_ID"]) for one in rows), on=MON)
    raised = list_file(listed(one["PRODUCT_ID"], min_block_tes="75") for one in rows)
    assert brief(give_file(sqlite_context, raised, MON).events) == [CONFIRMED]


def test_two_floods_that_ebb_on_different_days_each_ask_for_an_export(context):
    cells = ({}, {"CURRENCY": "CHF", "CASH_MARKET_ID": "XPAR"}, {"CURRENCY": "CHF"}, {})
    heard = [
        give_file(context, list_file(one | odd for one in fillers(30)), day).events
        for day, odd in zip((MON, TUE, WED, THU), cells, strict=True)
    ]
    assert [[event.data.export_needed for event in events] for events in heard] == [
        [],
        [True],
        [True],
        [True],
    ]


def test_what_stays_of_a_flood_that_is_taken_back_is_told(sqlite_context):
    rows = fillers(30)
    flooded = [one | {"CURRENCY": "CHF"} for one in rows]
    give_file(sqlite_context, list_file(rows), MON)
    give_file(sqlite_context, list_file(flooded), TUE)
    retraction, stayed = give_file(sqlite_context, list_file([flooded[0], *rows[1:]]), WED).events
    assert (retraction.type, stayed.data.effective_date) == ("event.retracted", TUE)
    assert brief([stayed]) == [("changed", rows[0]["PRODUCT_ID"], ("currency", "EUR", "CHF"))]


def test_each_move_of_one_day_is_told_though_it_repeats_an_earlier_one(desk):
    heard = [brief(give(desk.context, rows, BAYF, on=MON)) for rows in (RAISED, AFRG, RAISED)]
    assert heard == [[TOLD], [("changed", "AFRG", ("min_block_tes", "75", "50"))], [TOLD]]


@pytest.mark.parametrize("isin", [AFRG["PRODUCT_ISIN"], "XF0000000001"], ids=["same ISIN", "new ISIN"])
@pytest.mark.parametrize("raised_on", [MON, THU])
def test_missed_lists_across_a_change_of_id_raise_no_review(desk, isin, raised_on):
    desk.edition(row("AFRG"))
    raised = RAISE if raised_on == MON else RAISE | {"product_id": "AFRH"}
    for day, printed in sorted({raised_on: raised, WED: row("AFR[-G-]{+H+}")}.items()):
        desk.amend(printed, on=day)
    renamed = RAISED | {"PRODUCT_ID": "AFRH", "PRODUCT_ISIN": isin}
    events = [
        event for day in (NEXT_MON, date(2025, 1, 27)) for event in give(desk.context, renamed, BAYF, on=day)
    ]
    assert (
        brief([event for event in events if list(event.data.changes) != ["product_isin"]]) == [CONFIRMED] * 2
    )


def test_a_late_amendment_is_held_against_the_list_at_once(desk):
    give(desk.context, listed("AFRG", min_block_tes="57"), BAYF, on=MON)
    assert brief(desk.amend(RAISE, on=MON)) == [TOLD, REVIEW]


def test_a_dispute_that_a_list_for_a_past_day_shows_is_asked_about_with_the_next(desk):
    desk.amend(RAISE, on=MON)
    give(desk.context, AFRG, BAYF, on=TUE)
    assert give(desk.context, listed("AFRG", min_block_tes="57"), BAYF, on=MON) == []
    assert brief(give(desk.context, AFRG, BAYF, on=WED)) == [REVIEW]


def test_a_review_gives_way_when_the_list_moves_on(desk):
    desk.amend(RAISE, on=MON)
    for day, size in ((THU, "50"), (FRI, "57"), (FRI, "58")):
        [review] = give(desk.context, listed("AFRG", min_block_tes=size), BAYF, on=day)
        assert [event.id for event in open_reviews(desk)] == [review.id]
    assert review.data.proposal.values == {"min_block_tes": "58"}


def test_a_move_is_told_under_the_rule_books_name_too(desk):
    desk.ingest(consolidated(table("total_return_futures", row("AFRG", min_block="50"))))
    [event] = give(desk.context, RAISED, BAYF, on=MON)
    assert brief([event]) == [(*TOLD, ("min_block", "50", "75"))]


def test_what_no_amendment_states_has_events_of_its_own(sqlite_context):
    give(sqlite_context, listed("AFRG", min_price_change_tes="0.0001"), on=START)
    moved = listed("AFRG", tick_size="0.01", min_price_change_tes="0.01", position_limit="5")
    events = give(sqlite_context, moved, on=MON)
    events += give(sqlite_context, moved | {"MIN_PRICE_CHANGE_TES": "0.005"}, on=TUE)
    assert [(*event.data.changes, event.data.severity) for event in events] == [
        ("tick_size", "high"),
        ("tick_off_book", "low"),
        ("position_limit", "low"),
        ("tick_off_book", "high"),
    ]


def test_a_cell_of_a_new_product_is_told_once_it_can_be_read(desk):
    give(desk.context, AFRG, BAYF, listed("NEWF", tick_size="?"), on=MON)
    events = give(desk.context, AFRG, BAYF, listed("NEWF"), on=TUE)
    assert brief(events) == [("changed", "NEWF", ("tick_size", None, "0.0001"))]


@pytest.mark.parametrize(
    ("leaves", "staying"),
    [
        (["option_threshold"], [True]),
        (["trading_hours"], [True]),
        (["stock_options"], [False]),
        (["stock_options", "trading_hours"], [False, False]),
    ],
    ids=str,
)
def test_a_removal_says_if_its_product_only_leaves_a_table(sqlite_context, leaves, staying):
    desk, tables = Desk(sqlite_context), ("stock_options", "option_threshold", "trading_hours")
    desk.ingest(consolidated(*(table(key, row("BAY")) for key in tables)))
    events = desk.ingest(amendment(*(table(key, struck(row("BAY"))) for key in leaves)))
    assert [event.data.stays_listed for event in events if event.type == "product.removed"] == staying

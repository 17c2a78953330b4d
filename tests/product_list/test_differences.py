"""A list beside the one before, with nothing announced."""

import random
from datetime import date

import pytest

from notifier.demo.product_lists import HEADINGS, fillers
from notifier.specs.product_list.floods import floods
from notifier.specs.product_list.moves import Move
from notifier.store import product_list
from notifier.store.isins import products_with
from tests.store.test_backup import contents
from tests.support.desk import brief
from tests.support.lists import FILLERS, give, give_file, list_file, listed
from tests.support.workbooks import workbook

MON, TUE, WED, THU, FRI = (date(2025, 1, day) for day in range(13, 18))
AFRG, BAYF = listed("AFRG"), listed("BAYF")
RAISED = listed("AFRG", min_block_tes="75")
RAISE = ("changed", "AFRG", ("min_block_tes", "50", "75"))
REVIEW, EBB = ("needed", None), ("retracted", None)
SITE = {"url": "http://eurex.invalid/productlist.csv"}


@pytest.fixture
def started(sqlite_context):
    assert give(sqlite_context, AFRG, BAYF, on=MON) == []
    return sqlite_context


def block_size(context, day):
    with context.database.read() as session:
        return product_list.products(session, day).get("AFRG", {}).get("min_block_tes")


def renamed(row, product_id):
    return row | {"PRODUCT_ID": product_id}


def test_what_moves_is_an_event_and_only_that_is_stored(context):
    give(context, AFRG, BAYF, on=MON)
    events = give(context, RAISED, listed("NEWF"), on=TUE)
    assert brief(events) == [RAISE, ("added", "NEWF")]
    assert {(e.data.table, e.data.basis, e.data.effective_date) for e in events} == {
        ("product_list", "list", TUE)
    }
    assert events[0].data.isins == [AFRG["PRODUCT_ISIN"], AFRG["UNDERLYING_ISIN"]]
    assert len(contents(context.database)["list_entry"]) == 32 + 3
    assert [block_size(context, day) for day in (date(2025, 1, 12), MON, TUE)] == [None, "50", "75"]


def test_an_unchanged_list_adds_no_row(started):
    before = {table: len(rows) for table, rows in contents(started.database).items()}
    assert give(started, AFRG, BAYF, on=TUE) == []
    assert {table: len(rows) for table, rows in contents(started.database).items()} == before


def _respelled(text):
    return text.replace("0.0001", "0,00010").replace(";100;", "; 100,00 ;").replace("08:55:00", "8:55")


ROWS = [AFRG, BAYF, *FILLERS]
TEXT = list_file(ROWS).decode("utf-8-sig")


@pytest.mark.parametrize(
    "data",
    [
        list_file(reversed(ROWS), HEADINGS[::-1]),
        list_file(row | {"TSL_SYMBOL": "X", "Clearing_On": "07:00"} for row in ROWS),
        list_file([*ROWS, AFRG]),
        TEXT.replace(";", "\t").encode("utf-16"),
        TEXT.replace(";", ",").encode("cp1252"),
        _respelled(TEXT).encode(),
        f"Products\n{TEXT}Total: 32\nTOTAL{';' * 44}\n".encode(),
        workbook(Products=[line.split(";") for line in TEXT.splitlines()]),
    ],
    ids=["reordered", "no terms", "doubled", "tabs", "commas", "respelled", "notes", "workbook"],
)
def test_another_form_of_the_same_terms_is_no_change(started, data):
    taken = give_file(started, data, TUE)
    assert (taken.outcome, taken.products, taken.events) == ("compared", 32, [])


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([renamed(AFRG, "AFRH"), BAYF], [("changed", "AFRH", ("product_id", "AFRG", "AFRH"))]),
        (
            [renamed(AFRG, "BAYF"), renamed(BAYF, "AFRG")],
            [
                ("changed", "AFRG", ("product_id", "BAYF", "AFRG")),
                ("changed", "BAYF", ("product_id", "AFRG", "BAYF")),
            ],
        ),
        ([renamed(AFRG, "BAYF")], [("removed", "BAYF"), ("changed", "BAYF", ("product_id", "AFRG", "BAYF"))]),
    ],
    ids=["changed", "swapped", "taken over"],
)
def test_a_product_is_followed_through_a_new_id(started, rows, expected):
    assert sorted(brief(give(started, *rows, on=TUE))) == sorted(expected)


def test_one_weekly_does_not_become_the_next(sqlite_context):
    give(sqlite_context, listed("ROG1"), on=MON)
    heard = [brief(give(sqlite_context, renamed(listed("ROG1"), "ROG2"), on=day)) for day in (TUE, WED)]
    assert heard == [[("added", "ROG2")], [("removed", "ROG1")]]


def test_an_old_isin_finds_its_product_until_the_id_is_given_to_another(started):
    old = AFRG["UNDERLYING_ISIN"]
    [event] = give(started, listed("AFRG", underlying_isin="FR001400J770"), BAYF, on=TUE)
    assert {old, "FR001400J770"} <= set(event.data.isins)
    give(started, BAYF, on=WED)
    give(started, renamed(listed("OTHR"), "AFRG"), BAYF, on=THU)
    with started.database.read() as session:
        assert [products_with(session, old, day) for day in (MON, TUE, THU)] == [["AFRG"], ["AFRG"], []]


def test_an_adjusted_size_and_missed_days_are_said(started):
    [event] = give(started, listed("AFRG", contract_size="104.8457"), BAYF, on=THU)
    assert event.data.severity == "high"
    assert "corporate action" in event.data.notes[0]
    assert "13 January 2025" in event.data.notes[1]


@pytest.mark.parametrize("later", [[AFRG, BAYF], [listed("AFRG", min_block_tes="90"), BAYF]])
def test_a_list_that_comes_out_of_order_is_history_and_leaves_later_days_alone(started, later):
    give(started, *later, on=THU)
    latest = block_size(started, THU)
    assert give(started, RAISED, BAYF, on=TUE) == give(started, RAISED, on=date(2025, 1, 10)) == []
    assert [block_size(started, day) for day in (MON, TUE, WED, THU)] == ["50", "75", "75", latest]
    assert give(started, *later, on=FRI) == []


def test_of_two_lists_on_one_day_the_second_holds(started):
    assert brief(give(started, RAISED, BAYF, on=MON)) == [RAISE]
    assert block_size(started, MON) == "75"


def test_an_old_file_from_a_cache_counts_only_if_it_stays(started, clock):
    give(started, RAISED, BAYF, **SITE)
    assert give(started, AFRG, BAYF, **SITE) == give(started, RAISED, BAYF, **SITE) == []
    clock.advance(days=1)
    assert give(started, AFRG, BAYF, **SITE) == []
    clock.advance(days=1)
    assert brief(give(started, AFRG, BAYF, **SITE)) == [("changed", "AFRG", ("min_block_tes", "75", "50"))]


def test_neither_a_clock_set_back_nor_a_list_dated_far_ahead_silences_or_repeats(started, clock):
    give(started, RAISED, BAYF, **SITE)
    clock.advance(days=-1)
    assert give(started, RAISED, BAYF, **SITE) == []
    give(started, RAISED, BAYF, listed("NEWF"), on=date(2062, 1, 2))
    clock.advance(days=2)
    assert brief(give(started, RAISED, listed("BAYF", currency="CHF"), **SITE)) == [
        ("changed", "BAYF", ("currency", "EUR", "CHF"))
    ]


WHOLE = list_file([RAISED, BAYF, *FILLERS])


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"<html>Maintenance</html>",
        list_file([]),
        WHOLE[: len(WHOLE) // 2],
        list_file([RAISED, BAYF, *FILLERS[:-5]]),
        list_file([RAISED, BAYF, *FILLERS[12:]]),
    ],
    ids=["empty", "a page", "headings", "in a row", "at a line's end", "in the middle"],
)
def test_a_cut_or_empty_file_is_one_review_and_changes_nothing(started, data):
    assert brief(give_file(started, data, TUE).events) == [REVIEW]
    assert give_file(started, data + b"\r\n", WED).events == []
    assert block_size(started, WED) == "50"
    assert brief(give_file(started, WHOLE, THU).events) == [RAISE]


def test_a_list_that_stays_short_is_taken_in_the_end_without_a_flood(started):
    short = list_file([RAISED, BAYF, *FILLERS[:10]])
    assert [brief(give_file(started, short, day).events) for day in (TUE, THU, FRI)] == [
        [REVIEW],
        [],
        [REVIEW, RAISE],
    ]
    assert give_file(started, short, date(2025, 1, 20)).events == []
    assert brief(give_file(started, WHOLE, date(2025, 1, 21)).events) == [EBB]


def test_a_first_list_that_was_cut_brings_no_flood_of_additions(started):
    assert brief(give(started, RAISED, BAYF, *fillers(60)[30:], on=TUE)) == [REVIEW, RAISE]


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        ("Clearing_EOD", "Clearing_EOD;NOVELTY", "New: NOVELTY"),
        (";BLOCK _TRADE_MINIMUM_SIZE;", ";TES_MINIMUM;", "is read from TES_MINIMUM"),
        (";CURRENCY;", ";;", "No column gives currency"),
    ],
)
def test_a_change_of_columns_is_one_review_and_hides_no_change(started, before, after, said):
    events = give_file(started, WHOLE.replace(before.encode(), after.encode()), TUE).events
    assert brief(events) == [REVIEW, RAISE]
    assert said in events[0].data.reason
    assert events[1].data.values["currency"] == "EUR"
    assert give_file(started, WHOLE.replace(before.encode(), after.encode()) + b"\r\n", WED).events == []
    assert give_file(started, WHOLE, THU).events == []


def test_a_column_that_was_unknown_is_no_change_of_every_product(sqlite_context):
    give_file(sqlite_context, list_file(ROWS, [h for h in HEADINGS if h != "CURRENCY"]), MON)
    assert brief(give_file(sqlite_context, WHOLE, TUE).events) == [REVIEW, RAISE]


def test_a_column_that_changes_for_most_is_one_review_and_its_return_shows_what_is_real(started):
    flood = list_file(row | {"MIN_PRICE_CHANGE": "1"} for row in [RAISED, BAYF, *FILLERS])
    review, _ = first = give_file(started, flood, TUE).events
    assert brief(first) == [REVIEW, RAISE]
    events = give(started, RAISED, listed("BAYF", tick_size="0.01"), on=WED)
    assert brief(events) == [EBB, ("changed", "BAYF", ("tick_size", "0.0001", "0.01"))]
    assert events[0].data.retracts == review.id
    assert events[0].data.notes == ["Eurex's product list of 15 January 2025 has tick size as before."]
    assert review.data.export_needed and events[0].data.export_needed


@pytest.mark.parametrize(("changing", "is_flood"), [(999, False), (1000, True)])
def test_a_thousand_changes_of_one_column_are_a_flood_though_they_are_not_most(changing, is_flood):
    before = {f"P{number}": {"tick_size": "1"} for number in range(3000)}
    moves = [Move(one, "tick_size", "1", "2") for one in list(before)[:changing]]
    assert bool(floods(moves, before)) == is_flood


def test_pence_spelled_anew_are_one_review(sqlite_context):
    british = fillers(42)[30:]
    give(sqlite_context, *(row | {"CURRENCY": "GBX"} for row in british), on=MON)
    assert give(sqlite_context, *(row | {"CURRENCY": "GBp"} for row in british), on=TUE) == []
    assert brief(give(sqlite_context, *(row | {"CURRENCY": "GBP"} for row in british), on=WED)) == [REVIEW]


@pytest.mark.parametrize(
    "rows",
    [
        [listed("BAYF", contract_size="1OO", contract_value="100")],
        [listed("BAYF", tick_size="")],
        [listed("BAYF", name="Bayer; AG")],
        [BAYF | {"PRODUCT_ID": "#REF!"}],
        [BAYF, listed("BAYF", contract_size="10")],
    ],
    ids=["a cell", "emptied", "a separator", "an ID", "twice"],
)
def test_a_bad_row_is_reported_once_and_holds_up_no_other(started, rows):
    events = give(started, RAISED, *rows, on=TUE)
    assert (brief(events), events[0].data.product_ids) == ([REVIEW, RAISE], ["BAYF"])
    assert give(started, *rows, RAISED, on=WED) == give(started, RAISED, BAYF, on=THU) == []


@pytest.mark.parametrize("row", [listed("BAYF", tick_size="?"), listed("BAYF", name="Bayer; AG")])
def test_what_the_first_list_had_damaged_is_not_news_once_it_is_whole(sqlite_context, row):
    assert give(sqlite_context, row, on=MON) == give(sqlite_context, BAYF, on=TUE) == []


@pytest.mark.parametrize("seed", [1, 2, 8])
def test_in_any_order_each_day_has_its_own_list(sqlite_context, seed):
    chance = random.Random(seed)
    forms = ([AFRG, BAYF], [RAISED, BAYF], [RAISED], [renamed(AFRG, "BAYF")])
    truth = {day: chance.choice(forms) for day in (MON, TUE, WED, THU, FRI)}
    for day in chance.sample(list(truth), len(truth)):
        give(sqlite_context, *truth[day], on=day)
    with sqlite_context.database.read() as session:
        for day, rows in truth.items():
            stored = product_list.products(session, day, ["AFRG", "BAYF"])
            found = {one: (values["product_isin"], values["min_block_tes"]) for one, values in stored.items()}
            assert found == {
                r["PRODUCT_ID"]: (r["PRODUCT_ISIN"], r["BLOCK _TRADE_MINIMUM_SIZE"]) for r in rows
            }

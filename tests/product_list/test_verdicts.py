"""A list beside what amendments have announced."""

from datetime import date

import pytest
from sqlmodel import select

from notifier.specs.trading_days import trading_days_on
from notifier.store import verdicts
from notifier.store.models.product_list import ListVerdict
from tests.support.desk import Desk, brief
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, inserted, row, struck, table

START, THU_BEFORE, FRI_BEFORE, MON, TUE, WED, THU, FRI = (
    date(2025, 1, d) for d in (6, 9, 10, *range(13, 18))
)
RAISE = row("AFRG", min_block_tes="[-50-]{+75+}")
CONFIRMED = ("confirmed", None)


def sized(size, product="AFRG"):
    return listed(product, min_block_tes=size)


def states(context):
    with context.database.read() as session:
        return sorted(session.exec(select(ListVerdict.state)))


@pytest.fixture
def announced(desk):
    """AFRG's block size goes from 50 to 75 on Monday."""
    give(desk.context, sized("50"), on=START)
    desk.change = desk.amend(RAISE, on=MON)[0]
    return desk


def test_a_move_to_the_announced_value_confirms_the_amendment_once(context):
    give(context, sized("50"), on=START)
    change, _ = Desk(context).amend(RAISE, on=MON, circular="001/25")
    assert give(context, sized("50"), on=FRI_BEFORE) == []
    [event] = give(context, sized("75"), on=MON)
    assert (event.type, event.data.confirms) == ("amendment.confirmed", [change.id])
    assert (event.data.source.circular, event.data.source.document) == ("001/25", change.data.source.document)
    assert give(context, sized("75"), on=FRI) == []
    assert brief(give(context, sized("90"), on=FRI)) == [("changed", "AFRG", ("min_block_tes", "75", "90"))]
    assert states(context) == ["confirmed"]


@pytest.mark.parametrize("day", [FRI_BEFORE, WED, date(2025, 2, 3)])
def test_the_list_may_move_a_day_early_or_late_or_unseen(announced, day):
    assert brief(give(announced.context, sized("75"), on=day)) == [CONFIRMED]


def test_a_move_long_before_the_date_is_news_and_confirms_when_the_date_comes(announced):
    assert brief(give(announced.context, sized("75"), on=THU_BEFORE))[0][0] == "changed"
    assert give(announced.context, sized("75"), on=FRI_BEFORE) == []
    assert brief(give(announced.context, sized("75"), on=MON)) == [CONFIRMED]


def test_a_move_to_another_value_is_one_review_with_both(announced):
    [review] = give(announced.context, sized("57"), on=MON)
    assert (review.type, review.data.table, review.data.product_id) == (
        "review.needed",
        "stock_futures",
        "AFRG",
    )
    assert review.data.candidates == {"min_block_tes": ["75", "57"]}
    assert give(announced.context, sized("57"), on=FRI) == []
    assert states(announced.context) == ["contradicted"]


def test_no_move_for_three_trading_days_is_one_review(announced):
    heard = [brief(give(announced.context, sized("50"), on=day)) for day in (MON, TUE, WED, THU, FRI)]
    assert heard == [[], [], [], [("needed", "AFRG")], []]
    assert states(announced.context) == ["overdue"]
    assert brief(give(announced.context, sized("75"), on=date(2025, 6, 2))) == [CONFIRMED]


def test_holidays_are_no_trading_days():
    assert trading_days_on(date(2026, 12, 22), 3) == date(2026, 12, 29)
    assert trading_days_on(date(2025, 4, 22), -1) == date(2025, 4, 17)


def test_an_amendment_that_does_not_come_at_all_is_one_review(desk):
    products = ["AAAF", "BBBF", "CCCF", "DDDF"]
    give(desk.context, *map(listed, products), on=START)
    desk.amend(*(row(one, min_block_tes="[-50-]{+75+}") for one in products), on=MON)
    [review] = give(desk.context, *map(listed, products), on=THU)
    assert review.data.product_ids == products


def test_a_list_that_never_agreed_is_not_overdue_and_holds_up_no_confirmation(desk):
    adjusted = listed("BAYF", contract_size="104.8457")
    give(desk.context, sized("50"), adjusted, on=START)
    change = next(
        e
        for e in desk.amend(RAISE, row("BAYF", contract_size="[-100-]{+10+}"), on=MON)
        if e.data.product_id == "AFRG"
    )
    assert give(desk.context, sized("75"), adjusted, on=MON) == []
    [event] = give(desk.context, sized("75"), adjusted, on=THU)
    assert event.data.confirms == [change.id]


def test_the_confirmation_waits_for_every_change(desk):
    give(desk.context, sized("50"), listed("OLDF"), on=START)
    desk.amend(
        RAISE, struck(row("OLDF")), inserted(row("NEWF", min_block_tes="50", tick_size="0.0001")), on=MON
    )
    assert give(desk.context, sized("75"), on=MON) == []
    [event] = give(desk.context, sized("75"), listed("NEWF"), on=TUE)
    assert event.data.counts == {"product.added": 1, "product.removed": 1, "product.changed": 1}
    assert event.data.export_needed


def test_a_new_product_with_another_size_contradicts(desk):
    give(desk.context, on=START)
    desk.amend(inserted(row("NEWF", min_block_tes="50", tick_size="0.0001")), on=MON)
    [review] = give(desk.context, listed("NEWF", contract_size="1000"), on=MON)
    assert review.data.candidates == {"contract_size": ["100", "1000"]}


def test_only_what_was_not_announced_is_news(announced):
    events = give(announced.context, listed("AFRG", min_block_tes="75", currency="CHF"), on=MON)
    assert brief(events) == [("changed", "AFRG", ("currency", "EUR", "CHF")), CONFIRMED]


def test_a_change_that_the_next_one_overtook_unseen_is_not_contradicted(announced):
    announced.amend(row("AFRG", min_block_tes="[-75-]{+100+}"), on=WED)
    assert brief(give(announced.context, sized("100"), on=FRI)) == [CONFIRMED]


def test_a_retracted_change_is_not_looked_for(announced):
    announced.amend(row("AFRG", min_block_tes="[-50-]{+80+}"), on=MON, replaces=announced.last.sha256)
    assert brief(give(announced.context, sized("80"), on=FRI)) == [CONFIRMED]


def test_the_first_list_is_silent_about_what_it_confirms(desk):
    desk.amend(RAISE, on=MON)
    assert give(desk.context, sized("75"), on=TUE) == give(desk.context, sized("75"), on=WED) == []
    assert states(desk.context) == ["confirmed"]


def futures(**cells):
    return table("stock_futures", row("AFRG") | cells)


def hours(continuous_trading):
    return table("trading_hours", row("AFRG", continuous_trading=continuous_trading))


def clause(subject, edit):
    return f"The {subject} for these futures (Product ID: FESX) is {edit}."


TICK = clause("minimum price change", "[-0.5-]{+1+} index points")
CASES = {
    "a tick in a clause": (TICK, [listed("FESX", tick_size="0.5")], {"MIN_PRICE_CHANGE": "1"}),
    "a value per point": (
        clause("value of a contract", "EUR [-10-]{+5+} per index point"),
        [listed("FESX", product_type="INDEX FUTURES", contract_size="1", contract_value="10")],
        {"CONTRACT_VALUE": "5"},
    ),
    "a size and its value": (
        futures(contract_size="[-100-]{+10+}"),
        [listed("AFRG")],
        {"CONTRACT_SIZE": "10", "CONTRACT_VALUE": "10"},
    ),
    "pence as pounds": (futures(currency="[-EUR-]{+GBX+}"), [listed("AFRG")], {"CURRENCY": "GBP"}),
    "a tick in pounds": (
        futures(tick_size="[-0.5-]{+0.25+}", currency="GBX"),
        [listed("AFRG", currency="GBP", tick_size="0.005")],
        {"MIN_PRICE_CHANGE": "0.0025"},
    ),
    "seconds": (hours("08:55-[-17:45-]{+20:00+}"), [listed("AFRG")], {"END_TRADING": "20:00:10"}),
    "hours that are some minutes off": (
        hours("09:00-[-17:30-]{+20:00+}"),
        [listed("AFRG", end_trading="17:35:00")],
        {"END_TRADING": "20:05:00"},
    ),
    "a family of which some are listed": (
        table("stock_options", row("ROG1/2/4/5", min_block_tes="[-50-]{+75+}")),
        [listed("ROG1"), listed("ROG2")],
        {"BLOCK _TRADE_MINIMUM_SIZE": "75"},
    ),
    "the top tick of three": (
        table("option_two_thresholds", row("BAY", tick_above="[-0.05-]{+0.1+}")),
        [listed("BAY", min_price_change_above_threshold_ii="0.05")],
        {"MIN_PRICE_CHANGE_ABOVE_THRESHOLD_II": "0.1"},
    ),
    "an ID": (futures(product_id="[-AFRG-] {+AFRH+}"), [listed("AFRG")], {"PRODUCT_ID": "AFRH"}),
    "an ID with all else": (
        futures(product_id="[-AFRG-] {+AFRH+}", min_block_tes="[-50-]{+75+}"),
        [listed("AFRG")],
        {"PRODUCT_ID": "AFRH", "PRODUCT_ISIN": "XF0000000001", "BLOCK _TRADE_MINIMUM_SIZE": "75"},
    ),
}


@pytest.mark.parametrize(("printed", "rows", "moved"), CASES.values(), ids=CASES)
def test_the_list_confirms_in_its_own_terms(sqlite_context, printed, rows, moved):
    give(sqlite_context, *rows, on=START)
    Desk(sqlite_context).ingest(amendment("1.3.5 Index Futures", printed, as_of=MON))
    assert give(sqlite_context, *rows, on=MON) == []
    assert states(sqlite_context) == []
    *news, confirmation = give(sqlite_context, *(one | moved for one in rows), on=TUE)
    assert brief([confirmation]) == [CONFIRMED]
    # No amendment states an ISIN.
    assert [list(event.data.changes) for event in news] == [["product_isin"]] * ("PRODUCT_ISIN" in moved)
    assert states(sqlite_context) == ["confirmed"]
    assert give(sqlite_context, *(one | moved for one in rows), on=FRI) == []


def test_a_short_name_follows_an_announced_name_without_an_alert(desk):
    give(desk.context, listed("AFRG"), on=START)
    desk.amend(row("AFRG", name="Air France{+-KLM SA+}"), on=MON)
    assert give(desk.context, listed("AFRG", name="AIR FR-KLM"), on=MON) == []


def test_a_figure_in_a_clause_can_be_contradicted(desk):
    give(desk.context, listed("FESX", tick_size="0.5"), on=START)
    *changes, _ = desk.ingest(amendment("1.3.5 Price Gradations", TICK, as_of=MON))
    [review] = give(desk.context, listed("FESX", tick_size="0.1"), on=MON)
    assert (review.data.product_id, review.data.candidates) == ("FESX", {"tick_size": ["1", "0.1"]})
    assert "tick size 0.1 where 1 was announced" in review.data.reason
    with desk.context.database.read() as session:
        assert list(verdicts.states(session, changes).values()) == ["contradicted", "contradicted"]

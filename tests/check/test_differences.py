from datetime import date

import pytest

from notifier.errors import InputError
from tests.support.desk import JAN_6, JAN_13, NEXT_YEAR
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table

LATER = date(2027, 2, 1)
SHARE, FUTURE = "FR001400J770", "DE000A0G9CW4"


def test_what_is_wrong_today_and_what_will_be(desk, checked):
    desk.edition(row("AFRG"), row("ALVF"), row("BASF"))
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"))
    [event, _] = desk.amend(row("ALVF", min_block_tes="[-50-]{+75+}"), on=NEXT_YEAR)
    assert checked("ID,Multiplier,Block size", "ALVF,100,50", "AFRG,100,50", "BASF,100,50") == [
        "AFRG contract_size 100>10 2025-01-13",
        "ALVF min_block_tes 50>75 2027-01-11",
    ]
    wrong, pending = checked.report.differences
    assert (wrong.status, wrong.place, pending.status) == ("wrong", "line 3", "will_be_wrong")
    assert (pending.evidence.event, pending.evidence.page) == (event.id, 1)
    assert checked.report.summary == "3 rows checked: 1 wrong, 1 will be wrong."


def test_another_day(desk, checked):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"))
    desk.amend(row("AFRG", contract_size="[-10-]{+100+}"), on=NEXT_YEAR)
    lines = ("ID,Size", "AFRG,100")
    assert checked(*lines, as_of=NEXT_YEAR) == []
    assert checked(*lines, as_of=JAN_6) == ["AFRG contract_size 100>10 2025-01-13"]
    [difference] = checked.report.differences
    assert (difference.status, difference.remark) == ("will_be_wrong", "Yours is right from 11 January 2027.")


def test_products_that_are_gone_or_going(desk, checked):
    desk.edition(row("GONE"), row("GOES"))
    desk.amend(struck(row("GONE")))
    desk.amend(struck(row("GOES")), on=NEXT_YEAR)
    assert checked("ID,Size", "GONE,5", "GOES,100") == [
        "GONE listed yes>None 2025-01-13",
        "GOES listed yes>None 2027-01-11",
    ]
    assert [one.status for one in checked.report.differences] == ["gone", "going"]
    assert checked.report.caveats == []


def test_a_product_is_followed_through_changes_of_id(desk, checked):
    desk.edition(row("OLDF"), row("NOWF"))
    desk.amend(row("[-OLDF-]{+NEWF+}", name="OLDF AG"))
    desk.amend(row("[-NOWF-]{+THNF+}", name="NOWF AG"), on=NEXT_YEAR)
    desk.amend(row("THNF", name="NOWF AG", contract_size="[-100-]{+10+}"), on=LATER)
    assert checked("ID,Size", "OLDF,5", "NEWF,100", "NOWF,100") == [
        "OLDF product_id OLDF>NEWF 2025-01-13",
        "OLDF contract_size 5>100 2025-01-06",
        "NOWF product_id NOWF>THNF 2027-01-11",
        "NOWF contract_size 100>10 2027-02-01",
    ]
    assert checked("ID", "THNF") == ["THNF product_id THNF>NOWF 2025-01-06"]


def test_an_id_that_has_passed_to_another_product_means_that_one(desk, checked):
    desk.edition(row("ABCF", name="First AG"))
    desk.amend(struck(row("ABCF", name="First AG")))
    desk.amend(inserted(row("ABCF", name="Other SE", contract_size="10")), on=date(2026, 6, 1))
    assert checked("ID,Name,Size", "ABCF,First,100") == ["ABCF contract_size 100>10 2026-06-01"]
    assert checked.report.notes == ["ABCF (line 2) is “First” in your file, and “Other SE” at Eurex."]


def test_a_name_is_outdated_only_if_it_was_eurexs(desk, checked):
    desk.edition(row("AFRG", name="Air France SA"))
    desk.amend(row("AFRG", name="[-Air France SA-]{+Air France-KLM+}"))
    assert checked("ID,Name", "AFRG,AIR FRANCE S.A.", "AFRG,Air France Fut", "AFRG,Air France KLM") == [
        "AFRG name AIR FRANCE S.A.>Air France-KLM 2025-01-13"
    ]


def test_an_id_in_several_tables_is_told_once_for_each_field(desk, checked):
    options = table("stock_options", row("ADS", group_id="DE11"), row("ROG1/2/4/5", name="Roche"))
    desk.ingest(consolidated(options, table("option_threshold", row("ADS", group_id="DE11"))))
    desk.ingest(amendment(table("option_threshold", struck(row("ADS", group_id="DE11"))), as_of=NEXT_YEAR))
    assert checked("ID,Group,Premium threshold", "ADS,DE12,1", "rog2,DE02,") == [
        "ADS group_id DE12>DE11 2025-01-06",
        "ADS premium_threshold 1>0.5 2025-01-06",
        "ROG2 group_id DE02>DE01 2025-01-06",
        "ADS premium_threshold 1>None 2027-01-11",
    ]


def test_a_product_that_is_still_to_come(desk, checked):
    desk.edition()
    desk.amend(inserted(row("NEWF")), on=NEXT_YEAR)
    assert checked("ID,Size,Ccy", "NEWF,10,EUR") == ["NEWF contract_size 10>100 2027-01-11"]
    assert checked.report.notes == ["NEWF: listed only from 11 January 2027."]


def test_a_tick_from_a_clause(desk, checked):
    text = "The minimum price change is [-0.5-]{+1+} points for FESX."
    desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=NEXT_YEAR))
    assert checked("Symbol,Tick", "FESX,0.5", "FSMI,0.5") == ["FESX tick_size 0.5>1 2027-01-11"]


def test_what_could_not_be_checked_is_named(desk, checked):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+1x0+}"), on=NEXT_YEAR)
    assert checked("ID,Desk,Tick value,Trading hours", "AFRG,A,1,09:00-17:45", "XXXX,A,1,") == []
    *caveats, review = checked.report.caveats
    assert caveats == [
        "Columns not understood: Desk, Tick value.",
        "Products not known: XXXX.",
        "“Trading hours” is not checked for AFRG: Eurex's value is not stored.",
    ]
    assert review.startswith("AFRG: a change for 11 January 2027 is not settled.")


def test_a_table_of_which_nothing_is_known_does_not_pass(checked):
    with pytest.raises(InputError, match="none of its products is known, such as AFRG"):
        checked("ID,Size", "AFRG,100")


@pytest.fixture
def with_isins(desk):
    options = table("stock_options", row("AFR", group_id="FR11", contract_size="10"))
    desk.ingest(consolidated(table("stock_futures", row("AFRG")), options))
    future = listed("AFRG", product_isin=FUTURE, underlying_isin=SHARE, contract_size="100")
    option = listed("AFR", product_isin=SHARE, underlying_isin=SHARE, contract_size="10")
    give(desk.context, future, option, on=JAN_13)
    return future, option


def test_rows_keyed_by_isin(with_isins, checked):
    assert checked("ISIN,Lot size", f"{FUTURE},50", f"{SHARE},5", f"{SHARE},100") == [
        "AFRG contract_size 50>100 2025-01-06",
        "AFR contract_size 5>10 2025-01-06",
    ]
    by_type = checked("Underlying ISIN,Type,Lot size", f"{SHARE},Future,10", f"{SHARE},Option,10")
    assert by_type == ["AFRG contract_size 10>100 2025-01-06"]


def test_the_list_counts_where_it_has_moved_on_from_the_annex(with_isins, desk, checked):
    _, option = with_isins
    moved = listed("AFRG", product_isin=FUTURE, underlying_isin="FR0000031122", contract_size="10")
    give(desk.context, moved, option, on=date(2026, 6, 1))
    assert checked("ID,ISIN,Size", f"AFRG,{SHARE},100", "AFRG,FR0000031122,10") == [
        f"AFRG underlying_isin {SHARE}>FR0000031122 2026-06-01",
        "AFRG contract_size 100>10 2026-06-01",
    ]
    assert checked.report.differences[0].evidence.text == "productlist.csv"


def test_a_product_of_the_list_alone_with_a_pending_clause(desk, checked):
    index = {"name": "FUT ON EURO STOXX 50", "product_type": "INDEX FUTURES", "contract_size": "10"}
    give(desk.context, listed("FESX", tick_size="0.5", **index), on=JAN_13)
    text = "The minimum price change is [-0.5-]{+1+} points for EURO STOXX 50® Index Futures."
    desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=NEXT_YEAR))
    assert checked("ID,Tick,Multiplier", "FESX,0.5,25") == [
        "FESX contract_size 25>10 2025-01-13",
        "FESX tick_size 0.5>1 2027-01-11",
    ]


def test_two_products_swap_their_ids(desk, checked):
    desk.edition(row("AAAF"), row("BBBF", contract_size="10"))
    swapped = (
        row("[-AAAF-]{+BBBF+}", name="AAAF AG"),
        row("[-BBBF-]{+AAAF+}", name="BBBF AG", contract_size="10"),
    )
    desk.amend(*swapped, on=NEXT_YEAR)
    assert checked("ID,Size", "AAAF,100") == ["AAAF product_id AAAF>BBBF 2027-01-11"]
    assert checked("ID,Size", "AAAF,100", as_of=LATER) == ["AAAF contract_size 100>10 2025-01-06"]


def test_a_pending_clause_also_tells_what_holds_until_then(desk, checked):
    text = "The minimum price change is [-0.5-]{+1+} points for FESX."
    desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=NEXT_YEAR))
    assert checked("Symbol,Tick", "FESX,1") == ["FESX tick_size 1>0.5 2026-12-21"]
    assert checked.report.differences[0].remark == "Yours is right from 11 January 2027."
    assert checked.report.differences[0].label == "May be wrong"
    assert checked("Symbol,Tick", "FESX,1", as_of=NEXT_YEAR) == []

"""A check gives the record's answer."""

from dataclasses import replace
from datetime import date

import pytest

from notifier.settings.sources import SourceSettings
from notifier.sources import poll
from notifier.store.records import records
from notifier.use_cases import record_export
from notifier.use_cases.check import check
from notifier.use_cases.check.export import as_csv
from tests.support.desk import JAN_6, JAN_13, JAN_20, JAN_27, NEXT_YEAR, futures
from tests.support.events import event, publish
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table
from tests.support.site import running_site
from tests.support.speed import read_here

INDEX = {"name": "DAX Futures", "product_type": "INDEX FUTURES", "contract_size": "1", "contract_value": "25"}
SHARE = "DE000ACME001"


def test_an_outdated_tick_of_an_index_future_differs_and_the_right_one_passes(desk, checked):
    give(desk.context, listed("FDAX", tick_size="0.5", **INDEX), on=JAN_6)
    text = "The minimum price change is [-0.5-]{+1+} points for FDAX."
    desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=JAN_13))
    assert checked("ID,Tick", "FDAX,0.5", "FDAX,1", as_of=JAN_13) == ["FDAX tick_size 0.5>1 2025-01-13"]
    give(desk.context, listed("FDAX", tick_size="1", **INDEX), on=date(2025, 1, 14))
    assert checked("ID,Tick", "FDAX,0.5", "FDAX,1") == ["FDAX tick_size 0.5>1 2025-01-13"]
    assert checked.report.differences[0].state == "confirmed"


def test_since_is_the_day_on_which_the_value_first_held(desk, checked):
    desk.edition(row("AFRG"))
    give(desk.context, listed("AFRG"), on=JAN_6)
    give(desk.context, listed("AFRG", contract_size="10"), on=JAN_13)
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"), on=JAN_27)
    assert checked("ID,Size", "AFRG,100") == ["AFRG contract_size 100>10 2025-01-13"]
    assert checked("ID,Size", "AFRG,100", as_of=JAN_20) == ["AFRG contract_size 100>10 2025-01-13"]


def test_seconds_and_an_adjusted_size_are_remarks(desk, checked):
    hours = table("trading_hours", row("AFRG", continuous_trading="08:55-17:45"))
    desk.ingest(consolidated(futures(row("AFRG")), hours))
    give(desk.context, listed("AFRG", contract_size="104.8456"), listed("ONLY"), on=JAN_13)
    rows = ("AFRG,100,08:55-17:45", "AFRG,104.8456,08:55:00-17:45:10", "ONLY,100,08:55-17:45")
    assert checked("ID,Size,Hours", *rows) == []
    assert checked.report.notes == [
        "“Size” passes for AFRG (104.8456 beside 100): Eurex has it both ways.",
        "“Hours” passes for AFRG (08:55:00-17:45:10 beside 08:55-17:45), "
        "ONLY (08:55-17:45 beside 08:55-17:45:10): Eurex has it both ways.",
    ]
    assert len(checked("ID,Size,Hours", "AFRG,104,08:55-17:46:10")) == 2


def test_the_systems_size_of_1_is_no_value_per_point(desk, checked):
    give(desk.context, listed("FDAX", **INDEX), on=JAN_6)
    assert checked("ID,Multiplier", "FDAX,25", "FDAX,5", "FDAX,1") == ["FDAX contract_value 5>25 2025-01-06"]
    assert checked.report.notes[0].startswith("“Multiplier” is not checked for FDAX: 1 is what")


def test_a_column_can_have_the_lists_name_or_the_rule_books(desk, checked):
    ticks = {"tick_below": "0.01", "tick_between": "0.05", "tick_above": "0.1"}
    desk.ingest(
        consolidated(
            table("total_return_futures", row("TAFR", min_block="5")),
            table("option_two_thresholds", row("BOOK", **ticks)),
            table("trading_hours", row("TAFR", pre_trading="07:30-08:55")),
        )
    )
    above = {"min_price_change_above_threshold": "0.05", "min_price_change_above_threshold_ii": "0.1"}
    give(desk.context, listed("LIST", tick_size="0.01", **above), on=JAN_6)
    for headings in ("ID,tick_size,tick_above,tick_above_2", "ID,tick_below,tick_between,tick_above"):
        assert checked(headings, "BOOK,0.01,0.05,0.1", "LIST,0.01,0.05,0.1") == []
        assert checked.report.notes == []
        assert len(checked(headings, "BOOK,1,0.1,0.05", "LIST,1,0.1,0.05")) == 6
    assert checked("ID,min_block_tes,pre_trading_from", "TAFR,5,07:30", "TAFR,6,07:00") == [
        "TAFR min_block 6>5 2025-01-06",
        "TAFR pre_trading 07:00>07:30-08:55 2025-01-06",
    ]
    assert checked("ID,min_block,min_block_tes", "TAFR,6,6") == ["TAFR min_block 6>5 2025-01-06"]
    assert checked("ID,min_block,pre_trading", "LIST,50,07:30-08:55", "LIST,6,07:00-08:55") == [
        "LIST min_block_tes 6>50 2025-01-06",
        "LIST pre_trading_from 07:00-08:55>07:30 2025-01-06",
    ]


def test_what_a_corporate_action_has_announced(desk, checked):
    give(desk.context, listed("ACMF", name="FUT ON ACME AG", underlying_isin=SHARE), on=JAN_6)
    new = "DE000ACME019"
    headings = "<tr><th>Product code</th><th>Underlying ISIN old</th><th>Underlying ISIN new</th></tr>"
    with running_site() as site:
        site.actions = []
        action = site.announce("Acme AG: ISIN Change", NEXT_YEAR)
        action.html += (
            f'<table class="dataTable">{headings}<tr><td>ACMF</td><td>{SHARE}</td><td>{new}</td></tr>'
        )
        update = {"eurex": site.settings(), "sources": SourceSettings(rules=False, product_list=False)}
        poll(
            replace(desk.context, settings=desk.context.settings.model_copy(update=update), reader=read_here)
        )
    assert checked("ID,ISIN", f"ACMF,{SHARE}") == [f"ACMF underlying_isin {SHARE}>{new} 2027-01-11"]
    [difference] = checked.report.differences
    assert (difference.status, difference.state) == ("will_be_wrong", "notice")
    assert difference.table_label == "Corporate action"
    assert checked("ISIN", new) == [f"ACMF underlying_isin {new}>{SHARE} 2025-01-06"]
    assert (
        checked.report.differences[0].remark == "A corporate action has announced yours for 11 January 2027."
    )


# Doubt


@pytest.mark.parametrize(("in_list", "state"), [("50", "overdue"), ("60", "disputed")])
def test_a_value_that_the_list_speaks_against_is_no_plain_fact(desk, checked, in_list, state):
    desk.edition(row("AFRG"))
    give(desk.context, listed("AFRG"), on=JAN_6)
    desk.amend(row("AFRG", min_block_tes="[-50-]{+75+}"))
    give(desk.context, listed("AFRG", min_block_tes=in_list), listed("NEWF"), on=JAN_20)
    assert checked("ID,Block size", f"AFRG,{in_list}", "AFRG,75") == [
        f"AFRG min_block_tes {in_list}>75 2025-01-13"
    ]
    [difference], [note] = checked.report.differences, checked.report.notes
    assert (difference.state, difference.remark) == (state, "The product list has your value.")
    assert checked.report.summary == "2 rows checked: 1 may be wrong."
    assert note.startswith(f"AFRG: your minimum block trade size agrees, but is in doubt. {difference.doubt}")
    assert difference.doubt in as_csv(checked.report, None).decode()


def test_a_change_of_unknown_date_is_given_no_date(desk, checked):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"), on=None)
    checked("ID,Size", "AFRG,100")
    [difference] = checked.report.differences
    assert (difference.label, difference.state, difference.undated) == ("May be wrong", "undated", True)
    assert "contract_size,100,10,,line 2" in as_csv(checked.report, None).decode()


def test_a_row_that_could_not_be_read_is_a_note(desk, checked):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+1x0+}"), on=JAN_13)
    assert checked("ID,Size", "AFRG,100") == []
    [note] = checked.report.notes
    assert note.startswith("AFRG: your contract size agrees, but is in doubt. The contract size may change.")


def test_a_review_of_another_field_or_of_none_is_a_note_too(desk, checked):
    desk.edition(row("AFRG"), row("ALVF"))
    desk.amend(row("AFRG", contract_size="1x0"))
    unread = event("review.needed", product_id="ALVF", reason="A line cannot be read.", changes={})
    publish(desk.context, [unread])
    assert checked("ID,Ccy", "AFRG,EUR", "ALVF,EUR") == []
    assert [note.partition(" See the review")[0] for note in checked.report.notes] == [
        "AFRG: The contract size may change.",
        "ALVF: A review is open: A line cannot be read.",
    ]


def test_a_change_that_may_be_postponed_says_so(desk, checked):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"), on=NEXT_YEAR)
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"), on=date(2027, 2, 1))
    assert checked("ID,Size", "AFRG,100") == ["AFRG contract_size 100>10 2027-01-11"]
    [difference] = checked.report.differences
    assert (difference.label, difference.doubt) == (
        "May become wrong",
        "It may be postponed to 1 February 2027.",
    )
    checked("ID,Size", "AFRG,10")
    assert checked.report.differences[0].remark.endswith("It may be postponed to 1 February 2027.")


# The export


def exported(context, write):
    with context.database.read() as session:
        data = write(records(session, context.today()))
    return data if isinstance(data, bytes) else data.encode()


@pytest.fixture
def of_every_kind(desk):
    options = table("stock_options", row("ROG1/2/4/5", name="Roche"), row("ADS", group_id="DE11"))
    hours = table("trading_hours", row("DE11", name="Group"), row("AFRG"))
    thresholds = table("option_two_thresholds", row("ADS", group_id="DE11"))
    stocks = futures(row("AFRG", contract_size="2.5"), row("GONE"), row("GOES"), row("OLDF"))
    desk.ingest(consolidated(stocks, options, hours, thresholds))
    in_list = (
        listed("FDAX", cash_market="XEUR", **INDEX),
        listed("ROG1"),
        listed("ADJF", contract_size="1.048"),
    )
    give(desk.context, *in_list, listed("ROG2"), on=JAN_6)
    give(desk.context, *in_list, on=JAN_13)
    give(desk.context, *in_list, listed("LATE"), on=JAN_20)
    desk.amend(struck(row("GONE")))
    renamed = row("[-OLDF-]{+NEWF+}", name="OLDF AG", min_block_tes="[-50-]{+75+}")
    desk.amend(struck(row("GOES")), inserted(row("COME")), renamed, on=NEXT_YEAR)


@pytest.mark.parametrize("write", [record_export.as_csv, record_export.as_workbook])
def test_an_export_of_the_records_passes_until_a_change_takes_effect(of_every_kind, desk, write):
    export = exported(desk.context, write)
    report = check(desk.context, export, "records")
    assert (report.differences, report.unknown_columns, report.unknown_products) == ([], [], [])
    assert report.notes == ["Changes are coming for COME, GOES, OLDF, as your column “pending” says."]
    later = check(desk.context, export, "records", NEXT_YEAR)
    assert [(one.product_id, one.field, one.status) for one in later.differences] == [
        ("COME", "listed", "wrong"),
        ("OLDF", "product_id", "wrong"),
        ("OLDF", "min_block_tes", "wrong"),
        ("GOES", "listed", "gone"),
    ]


def test_an_export_is_told_of_a_change_that_was_announced_after_it(desk):
    desk.edition(row("AFRG"))
    desk.amend(row("AFRG", contract_size="[-100-]{+10+}"), on=NEXT_YEAR)
    export = exported(desk.context, record_export.as_csv)
    desk.amend(row("AFRG", min_block_tes="[-50-]{+75+}"), on=NEXT_YEAR)
    [difference] = check(desk.context, export, "records").differences
    assert (difference.field, difference.status) == ("min_block_tes", "will_be_wrong")

"""`product`, and the record in `specs`, `history` and `upcoming`."""

import csv
import io
import re
import sys
from dataclasses import replace
from datetime import date

import pytest
from openpyxl import load_workbook

from notifier.cli.record_output import print_records
from notifier.ingest import propose_postponement
from notifier.specs.origin import Origin
from notifier.use_cases import products
from tests.support.desk import JAN_6, JAN_13, JAN_20, futures
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, row

FAR = date(2099, 1, 12)
SHARE = "FR001400J770"
RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")


@pytest.fixture(autouse=True)
def baseline(desk):
    desk.edition(row("AFRG"), row("BAYF"))
    give(desk.context, *in_list(), on=JAN_6)


def in_list(**values):
    return listed("AFRG", underlying_isin=SHARE, **values), listed("AFR", underlying_isin=SHARE)


def line_with(text, output):
    [line] = [line for line in output.stdout.splitlines() if text in line]
    return " ".join(line.split())


def test_a_record_has_the_term_of_the_day_and_what_is_pending(notifier, desk):
    event = desk.amend(RAISED, on=FAR, circular="105/26")[0]
    [record] = notifier.json("product", "afrg")
    [change] = record["pending"]
    assert (record["terms"]["min_block_tes"]["value"], change["new"], change["event"]) == (
        "50",
        "75",
        event.id,
    )
    [then] = notifier.json("product", "AFRG", "--as-of", FAR)
    assert (then["terms"]["min_block_tes"]["since"], then["pending"]) == (str(FAR), [])
    assert line_with("→", notifier("product", "AFRG")) == (
        "minimum block trade size 50 → 75 2099-01-12 announced Circular 105/26"
    )


def test_a_share_finds_its_products_and_an_unknown_id_none(notifier):
    assert [record["product_id"] for record in notifier.json("product", SHARE)] == ["AFR", "AFRG"]
    unknown = notifier("product", "NONE", "--json")
    assert (unknown.stdout, unknown.stderr) == ("", "Nothing is stored about the product NONE.\n")


def test_the_export_has_a_row_for_each_record(notifier, tmp_path):
    rows = list(csv.DictReader(io.StringIO(notifier("product", "--format", "csv").stdout)))
    assert [one["product_id"] for one in rows] == [one["product_id"] for one in notifier.json("product")]
    with notifier.start("product", "AFRG", "--format", "xlsx") as process:
        sheet = load_workbook(io.BytesIO(process.stdout.buffer.read())).active
    assert [cell.value for cell in sheet["A"]] == ["product_id", "AFRG"]


def test_specs_leads_with_the_record_and_dates_the_lists_row(notifier, desk):
    desk.amend(RAISED)
    shown = " ".join(notifier("specs", "AFRG", "--as-of", JAN_13).stdout.split())
    of_record, of_list = shown.split("Eurex's product list of 2025-01-06")
    assert "minimum block trade size 75 2025-01-13" in of_record
    assert "minimum block trade size 50" in of_list
    assert notifier("specs").stdout.startswith("Records as of")


@pytest.mark.parametrize("wanted", ["afrh", "Air France SA"])
def test_a_pending_id_or_name_finds_its_product(notifier, desk, wanted):
    desk.amend(row("[-AFRG-]{+AFRH+}", name="[-AFRG AG-]{+Air France SA+}"), on=FAR)
    for command in ("product", "specs", "history"):
        assert notifier.json(command, wanted)[0]["product_id"] == "AFRG"


def test_an_id_that_was_given_up_has_a_record_and_no_rows(notifier, desk):
    desk.amend(row("[-BAYF-]{+BAYG+}", name="BAYF AG"))
    assert (notifier.json("product", "BAYF")[0]["product_id"], notifier.json("specs", "BAYF")) == ("BAYG", [])


def test_a_disputed_value_has_its_doubt_wherever_it_stands(notifier, desk):
    desk.amend(RAISED)
    give(desk.context, *in_list(min_block_tes="60"), on=JAN_13)
    record = notifier("product", "AFRG")
    assert "disputed [1]" in line_with(" 75 ", record)
    assert "\n[1] Eurex's product list shows another value." in record.stdout
    assert "75? AFRG AG (in doubt: minimum block trade size)" in line_with("AFRG", notifier("product"))
    history = notifier("history", "AFRG")
    assert line_with("50 → 75", history).endswith("disputed [1]")
    assert line_with("50 → 60", history).endswith("disputed [2]")
    assert "[2] An amendment has announced another minimum block trade size" in history.stdout
    assert ["doubt" in step for step in notifier.json("history", "AFRG")] == [False, False, True, True]


def test_an_undated_change_has_no_day(notifier, desk):
    desk.ingest(amendment(futures(RAISED), as_of=None))
    assert "75 date unknown undated" in line_with("75", notifier("product", "AFRG"))
    assert line_with("50 → 75", notifier("history", "AFRG")).startswith("date unknown")
    assert notifier.json("history", "AFRG")[-1]["undated"] is True


@pytest.mark.parametrize("day", [JAN_20, FAR], ids=["its day has come", "to come"])
def test_upcoming_says_that_a_change_may_be_postponed(notifier, desk, day):
    event = desk.amend(row("BAYF", min_block_tes="[-50-]{+75+}"), on=day, circular="105/26")[0]
    origin = Origin("circular", "https://example.test/002-27", "002/27")
    propose_postponement(desk.context, origin, "105/26", date(2099, 2, 2), cancelled=False, text="Words")
    [change] = notifier.json("upcoming")
    assert (change["id"], change["doubt"]) == (event.id, "It may be postponed to 2 February 2099.")
    assert change["doubt"] in notifier("upcoming").stdout


def test_upcoming_shows_people_a_change_that_is_still_in_review(notifier, desk):
    review = desk.amend(row("AFRG", min_block_tes="4075"), on=FAR, marks=False)[0]
    assert review.id in notifier("upcoming").stdout
    assert notifier("upcoming", "--days", "5").stdout == "No change is pending.\n"
    assert notifier.json("upcoming") == []


@pytest.mark.parametrize("width", [36, 64, 80])
def test_a_narrow_terminal_breaks_no_value(desk, capsys, monkeypatch, width):
    [record] = products.find(desk.context, "AFRG")
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    print_records([replace(record, remarks=())])
    lines = re.sub(r"\x1b\[[\d;]*m", "", capsys.readouterr().out).splitlines()
    printed = {word.rstrip(";") for line in lines for word in line.split()}
    assert {word for value in record.values.values() for word in value.split()} | {str(JAN_6)} <= printed
    assert max(map(len, lines)) <= width


def test_history_calls_a_gap_in_the_list_no_removal(notifier, desk):
    give(desk.context, in_list()[0], on=JAN_13)
    give(desk.context, *in_list(), on=date(2025, 1, 14))
    shown = notifier("history", "AFR").stdout
    assert ("missing from the list" in shown, "in the list again" in shown, "removed" in shown) == (
        True,
        True,
        False,
    )


def test_an_index_future_has_its_announced_tick_on_the_day_after(notifier, desk):
    give(desk.context, *in_list(), listed("FDAX", tick_size="0.5", product_type="INDEX FUTURES"), on=JAN_13)
    clause = "The minimum price change is [-0.5-]{+1+} index points for FDAX."
    desk.ingest(amendment("1.3.5 Price Gradations", clause, as_of=JAN_20))
    day_after = ("--as-of", "2025-01-21")
    assert notifier.json("product", "FDAX", *day_after)[0]["terms"]["tick_size"]["value"] == "1"
    ticks = {row["table"]: row["values"]["tick_size"] for row in notifier.json("specs", "FDAX", *day_after)}
    assert ticks == {"contract_terms": "1", "product_list": "0.5"}
    shown = " ".join(notifier("specs", "FDAX", *day_after).stdout.split())
    assert "Contract terms ID FDAX tick size 1 Eurex's product list of 2025-01-13" in shown
    steps = [(step["table"], step["action"]) for step in notifier.json("history", "FDAX")]
    assert steps == [("product_list", "added"), ("contract_terms", "changed")]


def test_check_passes_the_export(notifier, desk, tmp_path):
    desk.amend(RAISED, on=FAR)
    (tmp_path / "records.csv").write_text(notifier("product", "--format", "csv").stdout)
    assert notifier("check", tmp_path / "records.csv").returncode == 0

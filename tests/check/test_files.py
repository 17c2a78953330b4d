import csv
import io
import json

import openpyxl
import pytest

from notifier.errors import InputError
from notifier.reading.spreadsheet import write_specs
from notifier.reading.spreadsheet.writer import write_workbook
from notifier.use_cases import catalogue
from notifier.use_cases.check import check
from notifier.use_cases.check.export import as_csv, as_workbook
from notifier.use_cases.check.headings import meaning
from notifier.use_cases.check.values import read_yours
from tests.support.desk import Desk
from tests.support.pdfs import consolidated, row, table

HEADINGS = {
    "product_id": ["Product ID", "Eurex Code", "Produkt-ID", "SYMBOL", "productId", "Kürzel"],
    "contract_size": ["Multiplier", "Lot Size", "Kontraktgroesse", "Contract size (shares)", "Trad Unit"],
    "tick_size": [
        "Tick",
        "TickSize",
        "Min. Price Change",
        "Tickgröße",
        "Minimale Preisveränderung",
        "MinTick",
    ],
    "currency": ["CCY", "Währung", "Waehrung", "Währung / Currency"],
    "cash_market": ["MIC", "Kassamarkt-ID", "Cash Market ID*"],
    "min_block_tes": [
        "Min Block Size",
        "Minimum Block Trade Size (TES)",
        "Mindestblockgröße",
        "min_block_tes",
    ],
    "min_block_enlight": ["Minimum Block Trade Size (Eurex EnLight)"],
    "max_term_months": ["Maximum Term (Months)"],
    None: [
        "Tick value",
        "Tick size (TES)",
        "Old multiplier",
        "Position size",
        "Max block size",
        "Min lot",
        "",
    ],
}


def test_headings_as_people_write_them():
    expected = {heading: field for field, headings in HEADINGS.items() for heading in headings}
    assert {heading: meaning(heading) for heading in expected} == expected


@pytest.mark.parametrize(
    ("field", "printed", "mark", "readings"),
    [
        ("tick_size", "1E-04", ".", ["0.0001"]),
        ("tick_size", "0,0100", ",", ["0.01"]),
        ("tick_size", "0.010000000000000002", ".", ["0.01"]),
        ("tick_size", "0,01 €", ",", ["0.01"]),
        ("contract_size", "1.000", ",", ["1000"]),
        ("contract_size", "1,000.00", ".", ["1000"]),
        ("contract_size", "100 shares", ".", ["100"]),
        ("contract_size", "2.500", ".", ["2500", "2.5"]),
        ("contract_size", "many", ".", []),
        ("currency", "GBp", ".", ["GBX"]),
        ("currency", "eur", ".", ["EUR"]),
        ("post_trading_until", "9:30:00", ".", ["09:30"]),
    ],
)
def test_values_as_spreadsheets_save_them(field, printed, mark, readings):
    assert list(read_yours(field, printed, mark).readings) == readings


def test_the_column_of_ids_is_told_by_its_content(desk, checked):
    desk.edition(row("AFRG"))
    lines = ("ID;Produkt;Ticker;MIC;Größe", "1;AFRG AG;AFRG;XEUR;10", "2;Other;AFRG;XCME;50")
    assert checked("Unsere Produkte", "", *lines) == ["AFRG contract_size 10>100 2025-01-06"]
    assert checked.report.caveats == ["Columns not understood: ID.", "AFRG (line 5) is of another exchange."]


def test_a_cell_that_cannot_be_read_does_not_pass(desk, checked):
    desk.edition(row("AFRG"))
    assert checked("ID,Size,Tick", "AFRG,#REF!,n/a") == ["AFRG contract_size #REF!>100 2025-01-06"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Size\nAllianz,100\n", "no row of headings with a column such as Product ID"),
        ("ID,Size\n", "no products under its headings"),
        ("ID,Tick\nAFRG,0,01\n", "line 2 has more cells than there are headings"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(sqlite_context, text, cause):
    with pytest.raises(InputError, match=cause):
        check(sqlite_context, text.encode(), "ours.csv")


def test_our_own_export_has_no_differences(desk):
    keys = ("stock_options", "option_threshold", "trading_hours")
    classes = table("allocation_scheme", {"name": "Equity options"})
    desk.ingest(consolidated(*(table(key, row("ADS")) for key in keys), classes))
    text = write_specs((one.table, one.product_id, one.values) for one in catalogue.specs(desk.context))
    report = check(desk.context, text.encode(), "specs.csv")
    assert (report.checked, report.differences, report.caveats) == (4, [], [])


def test_a_workbook_goes_in_and_comes_out(desk):
    desk.edition(row("AFRG"))
    ours = write_workbook([["ID", "Multiplier", "Ccy", "Desk"], ["AFRG", "10", "=1+1", "A"]], "Ours")
    report = check(desk.context, ours, "ours.xlsx")
    sheet = openpyxl.load_workbook(io.BytesIO(as_workbook(report, None))).active
    _, size, currency, note = sheet.iter_rows(values_only=True)
    assert size[:9] == (
        "Wrong",
        "AFRG",
        "AFRG AG",
        "stock_futures",
        "contract_size",
        10,
        100,
        "2025-01-06",
        "row 2",
    )
    assert (currency[5], sheet["F3"].data_type, note[11]) == ("=1+1", "s", "Columns not understood: Desk.")
    assert list(csv.reader(io.StringIO(as_csv(report, None).decode("utf-8-sig"))))[2][5] == "'=1+1"


def test_the_command(notifier, sqlite_context, tmp_path):
    Desk(sqlite_context).edition(row("AFRG"))
    ours = tmp_path / "ours.csv"
    ours.write_text("ID,Size,Desk\nAFRG,10,A\n")
    done = notifier("check", ours, "--json", "--output", tmp_path / "out.csv", status=3)
    expected = {"product_id": "AFRG", "table": "stock_futures", "field": "contract_size", "yours": "10"}
    assert (
        json.loads(done.stdout).items()
        >= (expected | {"eurex": "100", "effective_date": "2025-01-06"}).items()
    )
    assert "Columns not understood: Desk." in done.stderr
    assert "contract_size,10,100" in (tmp_path / "out.csv").read_text()
    assert "2025-01-06 or earlier" in notifier("check", ours, status=3).stdout
    ours.write_text("ID,Size\nAFRG,100\n")
    assert notifier("check", ours).stdout == "1 row checked: no differences.\n"

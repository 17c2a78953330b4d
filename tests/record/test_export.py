"""Records as a spreadsheet."""

import csv
import io
from datetime import date

from openpyxl import load_workbook

from notifier.specs.record.model import Certainty, Evidence, Pending, Record, Term
from notifier.use_cases.record_export import as_csv, as_workbook

DAY, LATER = date(2026, 12, 21), date(2027, 1, 11)
SOURCE = Evidence("stock_futures", 1)
DISPUTED = Certainty("disputed", "The list shows 60.")
RECORDS = [
    Record(
        "AFRG",
        "=Air France",
        True,
        DAY,
        terms={
            "min_block_tes": Term("75", DAY, DISPUTED, SOURCE),
            "tick_size": Term("0.0001", DAY, Certainty("baseline"), SOURCE),
        },
        pending=[
            Pending("tick_size", "0.0001", "0.01", LATER, Certainty("in_review", "It may be moved."), SOURCE),
            Pending("listed", "yes", "no", None, Certainty("notice"), SOURCE),
        ],
        remarks=["One.", "Two."],
    ),
    Record("NEWF", None, False, DAY, terms={}),
]


def test_a_row_has_the_values_with_their_doubts_and_what_is_pending():
    doubted, coming = csv.DictReader(io.StringIO(as_csv(RECORDS)))
    assert list(doubted.items()) == [
        ("product_id", "AFRG"),
        ("name", "'=Air France"),
        ("listed", "yes"),
        ("as_of", "2026-12-21"),
        ("tick_size", "0.0001"),
        ("min_block_tes", "75"),
        ("doubts", "minimum block trade size 75 (disputed). The list shows 60."),
        (
            "pending",
            "tick size 0.0001 → 0.01 on 2027-01-11 (in review). It may be moved. | "
            "delisting, date unknown (by notice).",
        ),
        ("remarks", "One. | Two."),
    ]
    assert [value for value in coming.values() if value] == ["NEWF", "no", "2026-12-21"]


def test_a_workbook_has_numbers_and_no_formula():
    sheet = load_workbook(io.BytesIO(as_workbook(RECORDS)))["Products"]
    assert (sheet["B2"].data_type, sheet["E2"].value) == ("s", 0.0001)

"""Where the list and the rule book differ, a team may have either, unless one is outdated or early."""

import pytest

from tests.ledger.papers import RAISED
from tests.record.support import in_list, jan
from tests.support.pdfs import consolidated, row, table


def either(office, day, field="min_block_tes", product="AFRG"):
    record = office.record(product, jan(day))
    return record.terms[field].value, record.terms[field].also, record.remarks


@pytest.mark.parametrize(
    ("field", "printed", "in_the_list", "words"),
    [
        ("name", "AFRG AG", "FUT ON AFRG", "the name"),
        ("contract_size", "100", "104.8566", "the adjusted contract size"),
        ("min_block_tes", "50", "60", "the minimum block trade size"),
    ],
)
def test_a_lasting_difference_is_a_remark(office, field, printed, in_the_list, words):
    office.list(in_list("AFRG", **{field: in_the_list}), on=jan(3))
    office.edition(row("AFRG"))
    remark = f"Eurex's product list has {words} {in_the_list}."
    assert either(office, 6, field) == (printed, (in_the_list,), [remark])


def test_seconds_are_the_lists_way_of_putting_a_time(office):
    hours = row("AFRG", continuous_trading="08:55-17:45", off_book_trading="09:00-19:35")
    office.ingest(consolidated(table("trading_hours", hours)))
    office.list(in_list("AFRG"), on=jan(6))
    assert either(office, 6, "continuous_trading")[:2] == ("08:55-17:45", ("08:55-17:45:10",))
    assert "pre_trading_from" not in office.record("AFRG", jan(6)).terms


def test_a_system_size_is_no_term(office):
    office.list(
        in_list("FDAX", contract_size="1", contract_value="25", product_type="INDEX FUTURES"), on=jan(6)
    )
    record = office.record("FDAX", jan(6))
    assert (record.values["contract_value"], "contract_size" in record.terms) == ("25", False)
    assert "system value" in record.remarks[0]


@pytest.mark.parametrize("in_the_list", ["50", "60"])
def test_what_the_list_had_before_a_change_is_outdated(office, in_the_list):
    office.edition(row("AFRG"))
    office.list(in_list("AFRG", min_block_tes=in_the_list), on=jan(6))
    office.amend(RAISED)
    remark = f"Eurex's product list still has the minimum block trade size {in_the_list}."
    assert either(office, 13) == ("75", (), [remark])


def test_what_the_list_shows_on_the_eve_does_not_hold_yet(office):
    office.edition(row("AFRG"))
    office.list(in_list("AFRG"), on=jan(6))
    office.amend(RAISED)
    office.list(in_list("AFRG", min_block_tes="75"), on=jan(10))
    assert either(office, 10) == (
        "50",
        (),
        ["Eurex's product list already has the minimum block trade size 75."],
    )


def test_after_a_move_the_rule_books_value_is_outdated_but_a_standard_size_is_not(office):
    office.edition(row("AFRG"))
    office.list(in_list("AFRG"), on=jan(6))
    office.list(in_list("AFRG", min_block_tes="60", contract_size="104.8566"), on=jan(8))
    assert either(office, 8)[:2] == ("60", ())
    assert "The rule book has the minimum block trade size 50." in either(office, 8)[2]
    assert either(office, 8, "contract_size")[:2] == ("104.8566", ("100",))

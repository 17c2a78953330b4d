"""A figure belongs to the product that has its ID, whatever the other tables do to that product."""

from datetime import date
from itertools import permutations

import pytest

from notifier.delivery.filters import Filter
from notifier.ingest import withdraw
from tests.support.desk import NEXT_YEAR
from tests.support.pdfs import amendment, consolidated, inserted, row, struck, table
from tests.terms.support import DECEMBER, FEBRUARY, TICKS, index_future, plain

JANUARY_4, MARCH = date(2027, 1, 4), date(2027, 3, 1)


@pytest.fixture
def in_annex_c(informed):
    informed.ingest(consolidated(table("trading_hours", row("FDAX"), row("FSMI")), as_of=DECEMBER))
    return informed


def edit_hours(office, printed, on):
    office.ingest(amendment(table("trading_hours", printed), as_of=on))


def of_dax(office, day):
    records = office.all(day)
    return [
        (one.product_id, one.listed, one.values.get("tick_size"))
        for one in records
        if "FDA" in one.product_id
    ]


def test_a_figure_does_not_bring_a_delisted_product_back(in_annex_c):
    in_annex_c.edit(plain())
    edit_hours(in_annex_c, struck(row("FDAX")), JANUARY_4)
    in_annex_c.list(index_future("FSMI", "1"), on=JANUARY_4)
    assert of_dax(in_annex_c, JANUARY_4) == [("FDAX", False, "0.5")]
    assert of_dax(in_annex_c, NEXT_YEAR) == [("FDAX", False, "1")]


@pytest.mark.parametrize("renamed_on", [JANUARY_4, date(2027, 1, 18)])
def test_figures_under_the_old_and_the_new_id_are_of_one_product(in_annex_c, renamed_on):
    in_annex_c.edit(plain())
    edit_hours(in_annex_c, row("FDAX") | {"product_id": "[-FDAX-]{+FDAY+}"}, renamed_on)
    in_annex_c.edit(plain("1", "2", "FDAY"), on=FEBRUARY)
    assert of_dax(in_annex_c, date(2027, 1, 20)) == [("FDAY", True, "1")]
    assert of_dax(in_annex_c, FEBRUARY) == [("FDAY", True, "2")]
    assert "product_isin" in in_annex_c.record("FDAX", FEBRUARY).terms


def test_a_figure_does_not_list_a_product_before_its_introduction(in_annex_c):
    edit_hours(in_annex_c, inserted(row("FNEW")), FEBRUARY)
    in_annex_c.edit(plain(product="FNEW"))
    assert [in_annex_c.record("FNEW", day).listed for day in (NEXT_YEAR, FEBRUARY)] == [False, True]
    assert "product_id" not in [change.field for change in in_annex_c.record("FNEW", NEXT_YEAR).pending]


def test_the_next_product_with_an_id_gets_none_of_the_earlier_ones_figures(in_annex_c):
    in_annex_c.edit(plain())
    edit_hours(in_annex_c, struck(row("FDAX")), date(2027, 1, 18))
    in_annex_c.list(index_future("FSMI", "1"), on=date(2027, 1, 18))
    edit_hours(in_annex_c, inserted(row("FDAX", name="Other Index Futures")), FEBRUARY)
    value = "The value of a contract shall be EUR [-25-]{+5+} per index point for FDAX."
    in_annex_c.edit(value, on=MARCH, title="1.3.1 Subject Matter of Contract")
    successor = in_annex_c.record("FDAX", MARCH)
    assert (successor.values["contract_size"], successor.values.get("tick_size")) == ("5", None)


def test_a_pending_figure_does_not_pass_to_the_next_product_with_its_id(in_annex_c):
    in_annex_c.edit(plain(), on=MARCH)
    edit_hours(in_annex_c, struck(row("FDAX")), NEXT_YEAR)
    in_annex_c.list(index_future("FSMI", "1"), on=NEXT_YEAR)
    edit_hours(in_annex_c, inserted(row("FDAX", name="Other Index Futures")), FEBRUARY)
    assert in_annex_c.tick(MARCH) is None


def test_a_figure_goes_with_its_product_where_the_same_amendment_swaps_ids(in_annex_c):
    swapped = [
        row(old) | {"product_id": f"[-{old}-]{{+{new}+}}"} for old, new in permutations(("FDAX", "FSMI"))
    ]
    in_annex_c.edit(plain("0.5", "2"), table("trading_hours", *swapped))
    assert [in_annex_c.tick(product=product) for product in ("FDAX", "FSMI")] == ["1", "2"]


def test_a_size_that_the_list_has_told_keeps_up_though_its_amendment_is_withdrawn(office):
    office.list(index_future(contract_value="25"), on=DECEMBER)
    value = "The value of a contract shall be EUR [-25-]{+5+} per index point for FDAX."
    office.edit(value, title="1.3.1 Subject Matter of Contract")
    document = office.last.sha256
    office.list(index_future(contract_value="5"), on=NEXT_YEAR)
    office.list(index_future(contract_value="10"), on=FEBRUARY)
    [*_, told_late] = withdraw(office.context, document)
    assert office.record("FDAX", FEBRUARY).values["contract_size"] == "10"
    [moved] = office.list(index_future(contract_value="20"), on=MARCH)
    assert (
        moved.data.changes["contract_size"].new
        == office.record("FDAX", MARCH).values["contract_size"]
        == "20"
    )
    assert list(told_late.data.changes) == ["contract_value"]
    assert Filter.of(fields="contract_size").matches(told_late)


def test_a_first_figure_of_unknown_date_has_no_since(informed):
    informed.ingest(amendment(TICKS, plain(), as_of=None))
    assert informed.term("FDAX", informed.context.today(), "tick_size") == ("1", None, "undated")

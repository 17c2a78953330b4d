"""Which figures are decisions, which are proposed, and which are only wording."""

from datetime import date

import pytest

from notifier.delivery.filters import Filter
from tests.support.desk import NEXT_YEAR, futures
from tests.support.pdfs import Grid, consolidated, inserted, row, table
from tests.terms.support import (
    DECEMBER,
    FEBRUARY,
    TICKS,
    TermsOffice,
    facts,
    index_future,
    of_type,
    plain,
    wordy,
)

BLOCKS = "3.2.1 Block Trades"
RAISED = ["FDAX tick_size 0.5>1"]


def block_sizes(*rows):
    return Grid(["Product ID", "Minimum Block Trade Size"], [list(cells) for cells in rows])


def test_a_figure_that_strikes_the_records_value_is_a_change_of_the_product(context):
    office = TermsOffice(context)
    office.list(index_future(), on=DECEMBER)
    change, clause, _ = office.edit(wordy())
    assert facts([change]) == RAISED
    assert (change.data.table, change.data.basis, change.data.name) == (
        "contract_terms",
        "redline",
        "FUT ON DAX",
    )
    assert (clause.data.product_events, clause.data.figures[0].field) == ([change.id], "tick_size")
    assert (office.tick(DECEMBER), office.tick(NEXT_YEAR), office.reread()) == ("0.5", "1", [])


def test_a_struck_value_that_is_not_the_records_is_only_proposed_however_plain(informed):
    clause, review, _ = informed.edit(plain("0.25", "1"))
    assert informed.proposed() == ["FDAX tick_size 0.25>1"]
    assert review.data.notes == ["Until then the tick size of FDAX is 0.5, not the struck 0.25."]
    assert (clause.data.figures[0].field, clause.data.product_events, informed.tick()) == (None, [], "0.5")
    assert Filter.of(products="FDAX", fields="tick_size", min_severity="high").matches(clause)


def test_the_struck_value_still_supports_it_after_the_list_has_moved_to_the_new_one(informed):
    [move] = informed.list(index_future(tick_size="1"), index_future("FSMI", "1"), on=date(2026, 12, 15))
    [change] = of_type(informed.edit(wordy()), "product.changed")
    assert (facts([change]), change.data.told_by) == (RAISED, [move.id])


def test_a_figure_whose_new_value_the_product_has_always_had_is_wording(informed):
    events = informed.edit(plain(product="FSMI"))
    assert [event.type for event in events] == ["clause.changed", "amendment.published"]


@pytest.mark.parametrize(("text", "stated", "proposed"), [(plain(), RAISED, []), (wordy(), [], RAISED)])
def test_where_nothing_is_known_the_form_decides(office, text, stated, proposed):
    assert (facts(office.edit(text)), office.proposed()) == (stated, proposed)


def test_a_system_size_in_the_list_says_nothing_against_a_value_per_point(informed):
    events = informed.edit("The contract value for FDAX is EUR [-25-]{+5+}.", title="1.3.1 Subject Matter")
    assert facts(events) == ["FDAX contract_size 25>5"]


def test_the_lists_contract_value_speaks_for_the_contract_size(office):
    office.list(index_future(contract_value="25"), on=DECEMBER)
    text = "The contract value for FDAX is henceforth EUR [-25-]{+5+}."
    assert facts(office.edit(text, title="1.3.1 Subject Matter")) == ["FDAX contract_size 25>5"]


def test_a_tick_in_pence_is_held_against_the_lists_pounds(office):
    office.list(index_future(tick_size="0.005", currency="GBP"), on=DECEMBER)
    assert facts(office.edit(wordy())) == RAISED


def test_each_product_of_a_figure_is_judged_for_itself(informed):
    change, clause, *_ = informed.edit(plain("0.5", "2", "FDAX and FSMI"))
    assert (facts([change]), informed.proposed()) == (["FDAX tick_size 0.5>2"], ["FSMI tick_size 0.5>2"])
    fields = [(figure.field, figure.product_ids) for figure in clause.data.figures]
    assert fields == [("tick_size", ["FDAX"]), (None, ["FSMI"])]


def test_a_figure_without_a_product_is_wording(informed):
    clause, _ = informed.edit("The minimum price change is [-0.5-]{+1+} points.")
    assert (clause.data.figures[0].field, clause.data.candidates) == (None, {"tick_size": ["1"]})


def test_a_deleted_figure_takes_no_value_away(informed):
    events = informed.edit("[-The minimum price change for FDAX is 0.5 points.-]")
    assert (facts(events), informed.proposed(), informed.tick()) == ([], [], "0.5")


def test_an_inserted_figure_is_a_new_products_first_and_is_proposed_for_a_known_one(informed):
    events = informed.edit(
        *(f"{{+The minimum price change for {one} is 5 points.+}}" for one in ("FNEW", "FDAX"))
    )
    assert (facts(events), informed.proposed()) == (["FNEW tick_size None>5"], ["FDAX tick_size 0.5>5"])


@pytest.mark.parametrize(
    ("rival", "stated"), [(wordy(new="0.25"), RAISED), (plain(new="0.25"), [])], ids=["wordy", "as plain"]
)
def test_of_two_new_values_for_one_term_only_a_plainer_one_holds(informed, rival, stated):
    assert (facts(informed.edit(rival, plain())), informed.proposed()) == (stated, [])


def test_a_field_that_an_annex_holds_stays_in_its_table(office):
    office.edition(row("ALVF"), row("BAYF", min_block_tes="10"))
    events = office.edit(block_sizes(("ALVF", "[-50-]{+5+}"), ("BAYF", "[-50-]{+5+}")), title=BLOCKS)
    assert (facts(events), events[0].data.table) == (["ALVF min_block_tes 50>5"], "stock_futures")
    assert (office.value("ALVF", on=NEXT_YEAR), office.proposed()) == ("5", [])


def test_an_annex_with_one_block_size_keeps_its_name_for_it(office):
    office.ingest(consolidated(table("total_return_futures", row("TALV", min_block="50"))))
    change, clause, _ = office.edit(block_sizes(("TALV", "[-50-]{+5+}")), title=BLOCKS)
    assert (facts([change]), clause.data.product_events) == (["TALV min_block 50>5"], [change.id])


def test_a_term_that_the_documents_own_row_gives_is_not_decided_twice(office):
    events = office.edit(block_sizes(("{+NEWF+}", "{+50+}")), futures(inserted(row("NEWF"))), title=BLOCKS)
    assert [event.data.table for event in events if event.type.startswith("product.")] == ["stock_futures"]


def test_hours_of_a_product_without_a_row_in_annex_c_are_contract_terms(office):
    office.list(index_future(start_trading="08:00:00", end_trading="22:00:00"), on=DECEMBER)
    text = "Continuous trading for FDAX is henceforth 08:00-[-22:00-]{+21:00+} CET."
    assert facts(office.edit(text, title="1.3.4 Hours")) == [
        "FDAX continuous_trading 08:00-22:00>08:00-21:00"
    ]


def edition(office, tick, on):
    return office.ingest(
        consolidated(TICKS, f"The minimum price change for FDAX is {tick} points.", as_of=on)
    )


def test_an_edition_that_is_ahead_gives_way_to_the_amendment(informed):
    edition(informed, "0.5", DECEMBER)
    [caught] = of_type(edition(informed, "1", NEXT_YEAR), "product.changed")
    [told] = of_type(informed.edit(plain(), on=FEBRUARY), "product.changed")
    assert (caught.data.basis, told.data.basis) == ("stored", "redline")
    assert (informed.tick(NEXT_YEAR), informed.tick(FEBRUARY), informed.open_reviews()) == ("0.5", "1", [])


def test_a_paragraph_that_is_new_in_an_edition_decides_nothing(office):
    edition(office, "0.5", DECEMBER)
    texts = [f"The minimum price change for {one}." for one in ("FDAX is 0.5 points", "FSMI is 1 point")]
    [clause] = office.ingest(consolidated(TICKS, *texts, as_of=NEXT_YEAR))
    assert clause.type == "clause.changed"

"""Tables as the PDF reader gives them, with and without borders."""

import pytest

from notifier.delivery.filters import Filter
from notifier.reading.read import read_document
from notifier.specs import wording
from notifier.specs.figures.edits import read_edits
from tests.support.desk import futures
from tests.support.figures import PRODUCTS, TICKS
from tests.support.pdfs import Grid, amendment, consolidated, row, table

UP = "[-0.5-]{+1+}"
TWO_LEVELS = (("SPAN", (2, 0), (3, 0)), ("SPAN", (0, 0), (0, 1)), ("SPAN", (1, 0), (1, 1)))
LAYOUTS = {
    "two levels": (
        ["Product", "Product ID", "Minimum price change", ""],
        [["", "", "Outright", "Calendar spread"], ["SMI®", "FSMI", "1", "1"], ["DAX®", "FDAX", UP, UP]],
        TWO_LEVELS,
    ),
    "transposed": (["", "FSMI", "FDAX"], [["Tick size", "1", UP], ["Tick size for spreads", "1", UP]], ()),
    "merged downwards": (
        ["Product", "Instrument type", "Minimum price change"],
        [["DAX® Futures", "Outright", UP], ["", "Calendar spread", UP], ["SMI® Futures", "Outright", "1"]],
        (("SPAN", (0, 1), (0, 2)),),
    ),
}


@pytest.mark.parametrize("rules", ["grid", "none"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_outright_tick_is_told_from_that_of_spreads(layout, rules):
    headings, rows, spans = LAYOUTS[layout]
    clauses = read_document(
        amendment(TICKS, Grid(headings, rows, rules=rules, commands=spans)), "a.pdf"
    ).clauses
    edits = read_edits([one for one in clauses if one.before != one.after], clauses, PRODUCTS)
    found = [(edit.product_ids, one.field, one.old, one.new) for edit in edits for one in edit.figures]
    assert found == [(["FDAX"], "tick_size", "0.5", "1"), (["FDAX"], None, "0.5", "1")]


def test_a_tick_reaches_people_and_filters(desk):
    desk.ingest(consolidated(table("trading_hours", row("FESX", name="EURO STOXX 50® Index Futures"))))
    text = f"The minimum price change is {UP} for EURO STOXX 50® Index Futures."
    _, event, summary = desk.ingest(amendment(TICKS, text))
    figure = {"field": "tick_size", "label": "minimum price change", "old": "0.5", "new": "1"}
    assert (event.to_json()["data"]["figures"], summary.data.severity) == ([figure], "high")
    assert wording.describe(event) == "FESX: tick size 0.5 → 1"
    assert wording.beneath(event)[0].startswith(
        "1.3.5 Price Gradations: “The minimum price change is 0.5 for"
    )
    assert Filter.of(products="FESX", fields="tick_size", min_severity="high").matches(event)
    assert not Filter.of(fields="contract_size").matches(event)


def test_a_row_for_a_group_reaches_those_who_watch_its_products(desk):
    desk.ingest(consolidated(futures(row("ALVF"), row("NESF", group_id="CH01"))))
    grid = Grid(["Group ID", "Minimum Block Trade Size"], [["DE01", "[-50-]{+5+}"]])
    *_, event, _ = desk.ingest(amendment("3.2.1 Admission for Block Trades", grid))
    assert wording.describe(event) == "Group DE01: minimum block trade size 50 → 5"
    watching = ({"products": "ALVF"}, {"groups": "DE01"}, {"products": "NESF"})
    assert [Filter.of(**criteria).matches(event) for criteria in watching] == [True, True, False]


def test_without_marks_a_figure_is_told_only_if_it_cannot_hold_the_old_one(desk):
    text = "The par value of the FGBL contract shall be EUR {} for each of the terms."
    desk.ingest(consolidated("1.2.1 Subject Matter of Contract", text.format("100,000")))
    edited = text.format("[-1-]{+2+}00,000")
    event, _ = desk.ingest(amendment("1.2.1 Subject Matter of Contract", edited, marks=False))
    assert (event.data.figures, event.fields, event.data.severity) == ([], ["contract_size"], "high")


def test_a_row_across_the_table_heads_the_rows_below_it():
    rows = [["DAX® Futures", "FDAX", UP], ["Calendar spreads", "", ""], ["SMI® Futures", "FSMI", UP]]
    grid = Grid(
        ["Contract", "Product ID", "Minimum price change"], rows, commands=(("SPAN", (0, 2), (2, 2)),)
    )
    clauses = read_document(amendment(TICKS, grid), "a.pdf").clauses
    edits = read_edits([clause for clause in clauses if clause.before != clause.after], clauses, PRODUCTS)
    assert [figure.field for edit in edits for figure in edit.figures] == ["tick_size", None]

"""The manual's mirror, for what the simulated years do not have."""

from tests.support.desk import JAN_6, JAN_13
from tests.support.manual import documented
from tests.support.pdfs import amendment, consolidated, row, struck, table


def test_a_product_that_leaves_a_table_of_thresholds_only_loses_its_terms(office):
    office.ingest(
        consolidated(table("stock_options", row("BAY")), table("option_threshold", row("BAY")), as_of=JAN_6)
    )
    export = [record.to_json() for record in office.all(JAN_6)]
    events = office.ingest(amendment(table("option_threshold", struck(row("BAY"))), as_of=JAN_13))
    mirror = documented("docs/record.md", "products_on")(
        str(JAN_13), export, [event.to_json() for event in events]
    )
    held = {field: value for field, value in mirror["BAY"].items() if value is not None}
    assert held == office.record("BAY", JAN_13).values | {"product_id": "BAY", "listed": True}
    assert "tick_below" in export[0]["terms"].keys() - held.keys()

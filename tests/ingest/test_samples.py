import json
import re
from datetime import date

import pytest

from notifier.cli.event_output import print_reports
from notifier.ingest import import_specs, reread
from notifier.reading.spreadsheet import read_specs
from notifier.use_cases import catalogue
from tests.support.desk import Desk, brief
from tests.support.pdfs import row


def as_listed(event):
    data = event.data
    listed = {"type": event.type, "table": data.table, "product_id": data.product_id}
    if event.type == "product.added":
        listed["values"] = data.values
    if data.changes:
        listed["changes"] = {field: [change.old, change.new] for field, change in data.changes.items()}
    return listed


def by_product(event):
    return event["table"], event["product_id"]


def state(context):
    found = {}
    for spec in catalogue.specs(context):
        found.setdefault(spec.table, {})[spec.product_id] = spec.values
    return found


def redlines(shared):
    return sorted((shared / "redlines").glob("0*.pdf"))


def final_state(shared):
    return json.loads((shared / "redlines/final-state.json").read_text())


def test_the_redlines_give_exactly_their_events_and_the_final_state(context, shared):
    desk = Desk(context)
    baseline, *amendments = redlines(shared)
    assert desk.ingest(baseline.read_bytes()) == []
    for file in amendments:
        expected = json.loads(file.with_suffix(".json").read_text())
        *events, summary = desk.ingest(file.read_bytes())
        assert sorted(map(as_listed, events), key=by_product) == sorted(expected["events"], key=by_product)
        assert {(e.data.basis, str(e.data.effective_date), *e.data.notes) for e in events} == {
            ("redline", expected["effective_date"])
        }
        assert (summary.type, sum(summary.data.counts.values())) == ("amendment.published", len(events))
    assert state(context) == final_state(shared)
    assert [result.events for result in reread(context)] == [[]] * 4
    assert state(context) == final_state(shared)


@pytest.mark.parametrize("order", ["3210", "0312", "2031", "1302"])
def test_the_order_of_arrival_does_not_alter_the_final_state(desk, shared, order):
    for position in order:
        desk.ingest(redlines(shared)[int(position)].read_bytes())
    assert state(desk.context) == final_state(shared)


def test_a_real_text_is_settled_by_stored_values_in_either_order(desk, shared):
    csv = (
        "table,product_id,min_block_tes,min_block_enlight,cash_market,currency\n"
        "stock_futures,AFRG,50,50,,\nstock_futures,DANF,,,XOSL,\nstock_futures,SPSF,,,,EUR\n"
    )
    import_specs(desk.context, "specs.csv", read_specs(csv.encode(), "specs.csv"))
    events = desk.ingest((shared / "amendments/bilingual-undated.txt").read_bytes())
    assert brief(event for event in events if event.type == "product.changed") == [
        ("changed", "AFRG", ("min_block_tes", "50", "75"), ("min_block_enlight", "50", "75")),
        ("changed", "DANF", ("cash_market", "XOSL", "XCSE")),
        ("changed", "SPSF", ("currency", "EUR", "CHF")),
    ]
    assert {("needed", "GXIF"), ("needed", "VVUJ"), ("observed", "YOUF")} <= set(brief(events))
    assert desk.value("VVUJ") is None


def test_old_real_texts_leave_the_specs_of_a_later_edition_alone(desk, shared):
    desk.ingest(redlines(shared)[0].read_bytes())
    before = state(desk.context)
    for name in ("english-2019-05-20", "german-2020-11-16", "bilingual-ocr-2024-11-11"):
        desk.ingest((shared / f"amendments/{name}.txt").read_bytes())
    after = state(desk.context)
    for table, specs in before.items():
        assert after[table].keys() == specs.keys()
        assert all(after[table][product].items() >= values.items() for product, values in specs.items())
    assert desk.value("RKEF", on=date(2021, 1, 1)) == "25"


def test_the_five_real_texts_print_at_most_200_lines_with_every_review(desk, shared, capsys):
    dated = ("english-2019-05-20", "german-2020-11-16", "bilingual-ocr-2024-11-11")
    names = (*dated, "english-undated", "bilingual-undated")
    events = [e for name in names for e in desk.ingest((shared / f"amendments/{name}.txt").read_bytes())]
    print_reports(events)
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) <= 200
    assert re.findall(r"Review (\S+)", printed) == [e.id for e in events if e.type == "review.needed"]
    assert "2026" not in re.sub(r"evt_\w+", "", printed)


def test_the_product_lists_short_names_are_no_changes(desk, shared):
    listed = read_specs((shared / "eurex-site/productlist-sample.csv").read_bytes(), "list.csv")
    import_specs(desk.context, "list.csv", listed)
    cells = {"group_id": "IT01", "cash_market": "XMIL", "contract_size": "1000", "tick_size": "0.0001"}
    edited = row("34DF", name="DiaSorin S.p.A.", min_block_tes="[-1-]{+5+}", min_block_enlight="1", **cells)
    assert brief(desk.amend(edited, on=None)) == [("changed", "34DF", ("min_block_tes", "1", "5"))]
    import_specs(desk.context, "list.csv", listed)
    assert desk.value("34DF", "name") == "DiaSorin S.p.A."

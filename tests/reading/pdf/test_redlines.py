"""The synthetic redlines, typeset by LibreOffice, against their exact answers."""

import json

import pytest

from notifier.reading.read import read_document
from notifier.specs.values import same_value

AMENDMENTS = ["01-amendment-de", "02-amendment-both", "03-amendment-en"]


def read(shared, stem):
    return read_document((shared / "redlines" / f"{stem}.pdf").read_bytes(), stem)


def answers(shared, stem):
    return json.loads((shared / "redlines" / f"{stem}.json").read_text(encoding="utf-8"))


def as_event(row):
    event = {"type": f"product.{row.mark}", "table": row.table, "product_id": row.product_id}
    if row.mark == "added":
        event["values"] = row.values
    if row.mark == "changed":
        event["changes"] = {field: [old, row.values.get(field)] for field, old in row.before.items()}
    return event


def by_product(events):
    return sorted(events, key=lambda event: (event["table"], event["product_id"]))


@pytest.mark.parametrize("stem", AMENDMENTS)
def test_the_marked_rows_are_exactly_the_listed_events(shared, stem):
    document, expected = read(shared, stem), answers(shared, stem)
    assert by_product(as_event(row) for row in document.rows if row.mark) == by_product(expected["events"])
    assert (document.kind, len(document.rows)) == ("amendment", expected["rows"])
    assert document.effective_date.isoformat() == expected["effective_date"]
    assert not document.unread
    assert not [row for row in document.rows if row.unclear]
    assert not [clause for clause in document.clauses if clause.before != clause.after]


def test_the_four_documents_leave_the_final_state(shared):
    specs = {}
    for stem in ["00-consolidated", *AMENDMENTS]:
        for row in read(shared, stem).rows:
            specs[row.key] = None if row.mark == "removed" else row.values
    final = {
        (table, product_id): values
        for table, products in answers(shared, "final-state").items()
        for product_id, values in products.items()
    }
    assert {key for key, values in specs.items() if values} == set(final)
    for key, values in final.items():
        assert all(
            same_value(field, values.get(field), specs[key].get(field)) for field in values | specs[key]
        )


def test_the_large_edition_is_read_whole(shared):
    document = read(shared, "large-consolidated")
    assert (document.kind, document.pages, len(document.rows)) == ("consolidated", 68, 2912)
    assert not document.unread and not document.edits and not document.marks_lost
    assert not [row for row in document.rows if row.unclear]

"""Ingests PDFs from tests.support.pdfs, and tells the outcome in few words."""

from datetime import date

from notifier.ingest import ingest
from notifier.reading.read import read_document
from notifier.specs.origin import Origin
from notifier.specs.values import family_members
from notifier.use_cases import catalogue
from tests.support.pdfs import amendment, consolidated, row, table

JAN_6, JAN_13, JAN_20, JAN_27 = (date(2025, 1, day) for day in (6, 13, 20, 27))
NEXT_YEAR = date(2027, 1, 11)
FILLERS = [row(f"FIL{letter}") for letter in "ABCDEFGHIJK"]
"""With them, one missing product is less than a tenth of the table."""


def futures(*rows):
    return table("stock_futures", *rows)


def brief(events):
    """Each event but the summary as (type, product, changes)."""
    return [
        (
            event.type.partition(".")[2],
            event.data.product_id,
            *((field, change.old, change.new) for field, change in event.data.changes.items()),
        )
        for event in events
        if event.type != "amendment.published"
    ]


class Desk:
    def __init__(self, context):
        self.context = context

    def ingest(self, data, **origin):
        self.data = data
        self.last = ingest(self.context, data, Origin("test.pdf", **origin), read_document(data, "test.pdf"))
        return self.last.events

    def edition(self, *rows, on=JAN_6, **origin):
        return self.ingest(consolidated(futures(*rows, *FILLERS), as_of=on), **origin)

    def amend(self, *rows, on=JAN_13, marks=True, language="en", **origin):
        return self.ingest(amendment(futures(*rows), as_of=on, marks=marks, language=language), **origin)

    def value(self, product, field="min_block_tes", on=None):
        """None for an unknown field, "unlisted" where no row has the ID on that day."""
        specs = catalogue.specs(self.context, product, on)
        found = [
            spec
            for spec in specs
            if product.upper() in (spec.product_id, *family_members(spec.product_id or product))
        ]
        return found[0].values.get(field) if found else "unlisted"

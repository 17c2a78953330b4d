"""What the tests of the ledger's rules put on a Desk, and what they ask it."""

from dataclasses import replace
from datetime import date

from notifier.ingest import import_specs, ingest, withdraw
from notifier.reading.read import read_document
from notifier.reading.spreadsheet import read_specs
from notifier.specs.origin import Origin
from notifier.use_cases import catalogue, reviews
from tests.support.desk import FILLERS, JAN_6, JAN_13, futures
from tests.support.pdfs import USUAL, amendment, consolidated, row, table

FEB_3 = date(2025, 2, 3)
JUNE, JULY = date(2025, 6, 2), date(2025, 7, 1)
"""Too long after January for a text to lag behind."""

RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")
GLUED = row("AFRG", min_block_tes="5075")
RAISE = ("changed", "AFRG", ("min_block_tes", "50", "75"))
IN_DOUBT = {"doubts": ["There is ink through it."]}
WEEKLY = "24 (incl. W)"


def alpha(product_id="AAAF", **cells):
    return row(product_id, name="Alpha AG") | cells


def beta(product_id="BBBF", **cells):
    return row(product_id, name="Beta AG") | cells


def options(*rows):
    """With a row that has weekly expiries, so that a row without them is known to have none."""
    return table("stock_options", *rows, row("BSD2", max_term_months=WEEKLY))


def misread(desk, pdf, reading, **origin):
    """Ingests the PDF as if the reader had found the attributes in `reading` for its first row."""
    read = read_document(pdf, "test.pdf")
    rows = [replace(read.rows[0], **reading), *read.rows[1:]]
    desk.last = ingest(desk.context, pdf, Origin("test.pdf", **origin), replace(read, rows=rows))
    return desk.last.events


def misread_amendment(desk, *rows, on=JAN_13, reading=IN_DOUBT, **origin):
    return misread(desk, amendment(futures(*rows), as_of=on), reading, **origin)


def misread_edition(desk, *rows, on=JAN_6, reading=IN_DOUBT):
    return misread(desk, consolidated(futures(*rows, *FILLERS), as_of=on), reading)


def excerpt(desk, *rows, on):
    """An edition that need not list every product."""
    return desk.ingest(consolidated(futures(*rows), as_of=on), history_entry=True)


def imported(desk, *rows, on=JAN_6, **how):
    fields = ("name", "product_id", "contract_size", "min_block_tes")
    lines = [("table", *fields), *(("stock_futures", *map((USUAL | cells).get, fields)) for cells in rows)]
    csv = "\n".join(map(",".join, lines)).encode()
    return import_specs(desk.context, "specs.csv", read_specs(csv, "specs.csv"), on, **how).events


def take_back(desk):
    """Withdraws the last document."""
    return withdraw(desk.context, desk.last.sha256)


def open_reviews(desk):
    return [item.event.data for item in reviews.list_reviews(desk.context)]


def answer(desk, **values):
    """Settles the latest open review: with these values, or else by accepting its proposal."""
    review = reviews.list_reviews(desk.context)[-1].event
    return reviews.resolve(desk.context, review.id, values, accept=not values)


def history(desk, product, on=None):
    return [entry.step for entry in catalogue.history(desk.context, product, on)]


def actions(desk, product, on=None):
    return [step.action for step in history(desk, product, on)]

"""Amendments of clauses, and what comes of their figures."""

from datetime import date

from notifier.ingest import reread
from notifier.reading.read import read_document
from notifier.use_cases import reviews
from tests.record.support import Office
from tests.support.desk import NEXT_YEAR
from tests.support.lists import listed
from tests.support.pdfs import amendment, closing

TICKS = "1.3.5 Price Gradations"
DECEMBER, FEBRUARY = date(2026, 12, 1), date(2027, 2, 1)


def plain(old="0.5", new="1", product="FDAX"):
    return f"The minimum price change for {product} is [-{old}-]{{+{new}+}} points."


def wordy(old="0.5", new="1", product="FDAX"):
    """It is read as a tick, and its form is not plain."""
    return f"The minimum price change for {product} is henceforth [-{old}-]{{+{new}+}} points."


def index_future(product_id="FDAX", tick_size="0.5", **cells):
    usual = {
        "name": f"FUT ON {product_id[1:]}",
        "product_type": "INDEX FUTURES",
        "contract_size": "1",
        "contract_value": "",
    }
    return listed(product_id, tick_size=tick_size, **usual | cells)


def facts(events):
    """What the product events state, as "FDAX tick_size 0.5>1"."""
    return [
        f"{event.data.product_id} {field} {change.old}>{change.new}"
        for event in events
        if event.type == "product.changed" and event.data.table != "product_list"
        for field, change in event.data.changes.items()
    ]


def of_type(events, type_):
    return [event for event in events if event.type == type_]


class TermsOffice(Office):
    def edit(self, *blocks, on=NEXT_YEAR, title=TICKS, **origin):
        return self.ingest(amendment(title, *blocks, closing(on), as_of=on), **origin)

    def correct(self, *blocks, on=NEXT_YEAR):
        return self.edit(*blocks, on=on, replaces=self.last.sha256)

    def reread(self):
        return [event for result in reread(self.context, read=read_document) for event in result.events]

    def open_reviews(self):
        return [item.event for item in reviews.list_reviews(self.context)]

    def proposed(self):
        return [
            f"{' '.join(figure.product_ids)} {figure.field} {figure.old}>{figure.new}"
            for review in self.open_reviews()
            for figure in review.data.figures
        ]

    def accept(self, kind="reading"):
        [review] = [review for review in self.open_reviews() if review.data.proposal.kind == kind]
        return reviews.resolve(self.context, review.id, {}, accept=True)

    def tick(self, on=NEXT_YEAR, product="FDAX"):
        return self.record(product, on).values.get("tick_size")

"""Made-up events, and a way to put them in the log and the outbox as an ingestion does."""

from datetime import UTC, date, datetime
from uuid import uuid4

from notifier.delivery.outbox import enqueue
from notifier.specs.drafts import counted
from notifier.specs.events import Event, severity_of
from notifier.store import events as event_log
from notifier.store.models.specs import Ingestion

SOURCE = {
    "document": None,
    "url": "https://eurex.example/amendment.pdf",
    "circular": "105/26",
    "page": 1,
    "title": "Equity derivatives: new block sizes",
    "circular_url": "https://eurex.example/circulars/105",
}


def event(type, **data):
    usual = {
        "table": None,
        "product_id": None,
        "name": None,
        "effective_date": date(2027, 1, 11),
        "severity": "medium",
        "source": SOURCE,
    }
    moment = datetime(2026, 12, 21, 9, 0, tzinfo=UTC)
    return Event(id=f"evt_{uuid4().hex[:24]}", type=type, timestamp=moment, data=usual | data)


def product_event(type, product_id="AFRG", name="Air France-KLM", group="FR01", **data):
    row = {"table": "stock_futures", "product_id": product_id, "name": name}
    values = {"name": name, "contract_size": "100"} | ({"group_id": group} if group else {})
    return event(type, **row | {"values": values} | data)


def changed(product_id="AFRG", field="min_block_tes", old="50", new="75", **data):
    change = {
        "changes": {field: {"old": old, "new": new}},
        "severity": severity_of([field]),
        "basis": "redline",
    }
    return product_event("product.changed", product_id, **change | data)


def many(count, **data):
    return [changed(f"P{number:03}", name=f"Company {number} AG", **data) for number in range(count)]


def review(product_id=None, **data):
    unsettled = {"reason": "A cell holds two values.", "text": "5075"} | data
    if product_id:
        return product_event("review.needed", product_id, **unsettled)
    return event("review.needed", **unsettled)


def notice(**data):
    """A corporate action that adjusts AFRG. With `updates`, its update."""
    result = {
        "name": "Air France-KLM SA",
        "measures": ["bonus shares"],
        "product_ids": ["AFRG"],
        "adjustments": [{"product_id": "AFRG", "version": None, "old": "100", "new": "105"}],
        "severity": "high",
        "source": SOURCE | {"circular": None, "title": "Air France-KLM SA: Bonus Shares"},
    }
    return event(
        "corporate_action.updated" if "updates" in data else "corporate_action.published", **result | data
    )


def retraction(of):
    row = of.data.model_dump(include={"table", "product_id", "name", "effective_date"})
    return event("event.retracted", retracts=of.id, text="an earlier change", reason="Corrected.", **row)


def with_summary(events, **data):
    return [*events, event("amendment.published", **counted(events) | data)]


def publish(context, events, audience="live"):
    """Returns the events' IDs."""
    now = context.clock()
    stamped = [one.model_copy(update={"timestamp": now}) for one in events]
    about = {"document": None, "url": None, "circular": None, "title": None, "effective_date": now.date()}
    with context.database.write() as session:
        ingestion = Ingestion(
            kind="amendment", name="made-up.pdf", ingested_at=now, audience=audience, **about
        )
        session.add(ingestion)
        session.flush()
        logged = event_log.append(session, ingestion.id, stamped, audience)
        if audience == "live":
            enqueue(session, logged, now)
    return [one.id for one in events]


def figure_events(*product_ids, tail="", others=(), **data):
    """The product events of a clause that raises the tick of these products, and then the clause."""
    told = [
        changed(one, "tick_size", "0.5", "1", table="contract_terms", name=None, values={}, **data)
        for one in product_ids
    ]
    clause = event(
        "clause.changed",
        section="1.3.5",
        heading="Price Gradations",
        before="The minimum price change is 0.5 points.",
        after=f"The minimum price change is 1 point{tail}.",
        product_ids=[*product_ids, *others],
        figures=[{"field": "tick_size", "label": "minimum price change", "old": "0.5", "new": "1"}],
        product_events=[one.id for one in told],
        severity="high",
        **data,
    )
    return [*told, clause]

"""The review queue: what could not be settled, and a person's answers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from sqlmodel import Session, col, func, select

from notifier.context import Context
from notifier.errors import ConflictError, InputError, NotFoundError
from notifier.ingest.publish import publisher, situation_for
from notifier.specs.compare.decision import settle_removal, settle_row
from notifier.specs.compare.findings import Findings
from notifier.specs.compare.situation import Situation
from notifier.specs.document import Place, Row, spec_key
from notifier.specs.events import Event, EventData
from notifier.specs.origin import Origin
from notifier.specs.tables import TABLES
from notifier.specs.values import read_value
from notifier.specs.wording import field_label
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Review

STATUSES = ("open", "resolved", "dismissed", "retracted")


@dataclass(frozen=True)
class ReviewItem:
    """Its ID is its event's."""

    event: Event
    status: str
    closed_at: datetime | None = None
    comment: str | None = None

    @property
    def takes_values(self) -> bool:
        """It is about one row, so `resolve` can write values. Any other review can only be dismissed."""
        data = self.event.data
        return data.table is not None and bool(data.product_id or data.name or data.candidates)

    def to_json(self) -> dict[str, object]:
        closed = {"closed_at": self.closed_at and self.closed_at.isoformat(), "comment": self.comment}
        return self.event.to_json() | {"status": self.status, **closed}


def list_reviews(
    context: Context, status: str | None = "open", *, after: str | None = None, limit: int | None = None
) -> list[ReviewItem]:
    """Oldest first. `after` is the ID of the last one seen."""
    query = select(EventRecord, Review).join(Review).order_by(col(Review.event)).limit(limit)
    with context.database.read() as session:
        if status:
            query = query.where(Review.status == status)
        if after:
            query = query.where(Review.event > log.get(session, after).seq)
        return [_item(log.load(record).event, review) for record, review in session.exec(query)]


def get_review(context: Context, event_id: str) -> ReviewItem:
    with context.database.read() as session:
        return _item(*_find(session, event_id))


def count_open(context: Context) -> int:
    with context.database.read() as session:
        return session.exec(select(func.count()).where(Review.status == "open")).one()


def dismiss(context: Context, event_id: str, comment: str | None = None) -> None:
    """Closes the review and leaves the stored spec as it is."""
    with context.database.write() as session:
        _close(context, session, event_id, "dismissed", comment)


def resolve(
    context: Context,
    event_id: str,
    values: Mapping[str, str],
    *,
    remove: bool = False,
    comment: str | None = None,
) -> list[Event]:
    """Writes the chosen values, or the removal, as of the review's effective date, and announces that."""
    with context.database.write() as session:
        item = _close(context, session, event_id, "resolved", comment)
        data = item.event.data
        situation = situation_for(context, session, data.effective_date)
        findings = _removal(situation, item, values) if remove else _settlement(situation, item, values)
        source = data.source
        origin = Origin(source.name or "review", source.url, source.circular, title=source.title)
        out = replace(publisher(context, session, "review", origin, data.effective_date), source=source)
        for draft in findings.drafts:
            draft.details["resolves"] = event_id
        return out.publish([out.event(draft) for draft in findings.drafts], findings)


def _find(session: Session, event_id: str) -> tuple[Event, Review]:
    found = session.exec(select(EventRecord, Review).join(Review).where(EventRecord.id == event_id)).first()
    if found is None:
        raise NotFoundError(f"There is no review {event_id}.")
    return log.load(found[0]).event, found[1]


def _item(event: Event, review: Review) -> ReviewItem:
    return ReviewItem(event, review.status, review.closed_at, review.comment)


def _close(context: Context, session: Session, event_id: str, status: str, comment: str | None) -> ReviewItem:
    log.take_turn(session)
    event, review = _find(session, event_id)
    if review.status != "open":
        raise ConflictError(f"Review {event_id} is {review.status} already.")
    review.status, review.closed_at, review.comment = status, context.clock(), comment
    return _item(event, review)


def _place(data: EventData) -> Place:
    return Place(data.source.page or 1)


def _removal(situation: Situation, item: ReviewItem, values: Mapping[str, str]) -> Findings:
    data = item.event.data
    if data.table is None or not (data.absent or item.takes_values):
        raise InputError("This review names no product that could be removed.")
    if data.absent:
        return settle_removal(situation, data.table, data.product_ids, _place(data))
    needed = [field for field in data.candidates if field == "product_id"]
    product_id = _chosen(data, values, needed).get("product_id", data.product_id)
    return settle_removal(
        situation, data.table, [spec_key(data.table, product_id, data.name or "")[1]], _place(data)
    )


def _settlement(situation: Situation, item: ReviewItem, values: Mapping[str, str]) -> Findings:
    data = item.event.data
    if data.table is None or not item.takes_values:
        raise InputError(
            "This review is not about one row, so it takes no values. Dismiss it once it is checked."
        )
    chosen = _chosen(data, values, list(data.candidates))
    if not chosen:
        raise InputError("Give at least one value, or dismiss the review.")
    product_id = chosen.pop("product_id", data.product_id)
    row = Row(data.table, product_id, _place(data), data.name or "", dict(data.values))
    spec = situation.spec(row.key)
    # The undisputed cells were stored with the document, and may have been corrected since.
    if spec and spec.listed and "product_id" not in data.candidates:
        row.values = {field: value for field, value in row.values.items() if field not in spec.values}
    return settle_row(situation, row, chosen, _former_id(data, product_id))


def _former_id(data: EventData, chosen: str | None) -> str | None:
    """Where two IDs are printed as one word, the one not chosen is the old one."""
    words = (data.text or "").split()
    others = data.candidates.get("product_id", [])
    return next((i for i in others if f"{i}{chosen}" in words or f"{chosen}{i}" in words), None)


def _chosen(data: EventData, values: Mapping[str, str], needed: list[str]) -> dict[str, str]:
    """Each doubtful field needs an answer, unless it has only one candidate."""
    only = {field: readings[0] for field, readings in data.candidates.items() if len(readings) == 1}
    given = only | dict(values)
    if missing := [field for field in needed if field not in given]:
        hints = (f"{field} ({' or '.join(data.candidates[field]) or 'no candidates'})" for field in missing)
        raise InputError(f"Give a value for {', '.join(hints)}.")
    return {field: _canonical(data, field, text) for field, text in given.items()}


def _canonical(data: EventData, field: str, text: str) -> str:
    table = TABLES[str(data.table)]
    column = table.column_of(field)
    if column is None or (field == "product_id" and field not in data.candidates):
        raise InputError(
            f"{field} cannot be set here. The fields of {table.key} are {', '.join(table.fields)}."
        )
    if (value := read_value(column, field, text)) is None:
        raise InputError(f"{field}: “{text}” is not a valid {field_label(field)}.")
    return value

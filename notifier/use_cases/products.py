"""Looking up the records of products."""

from collections.abc import Collection, Iterable
from datetime import date

from sqlmodel import col, select

from notifier.context import Context
from notifier.errors import ConflictError
from notifier.specs.record.model import Record
from notifier.specs.values import text_key
from notifier.specs.wording import abbreviated_list
from notifier.store import records as stored
from notifier.store.models.specs import Ingestion


def records(context: Context, as_of: date | None = None, keys: Collection[str] | None = None) -> list[Record]:
    """The records on a day, today by default, by ID. Without `keys`, those of all products."""
    if keys is not None and not keys:
        return []
    with context.database.read() as session:
        return sorted(stored.records(session, as_of or context.today(), keys), key=key_of)


def find(context: Context, wanted: str, as_of: date | None = None) -> list[Record]:
    """The records that an ID, an ISIN, a vendor's code or a name stands for, also a pending one."""
    with context.database.read() as session:
        return stored.find(session, wanted, as_of or context.today())


def only_record(context: Context, wanted: str, as_of: date | None = None) -> Record | None:
    """The one record that `find` gives, or None. What stands for several is refused."""
    found = find(context, wanted, as_of)
    if len(found) > 1:
        ids = abbreviated_list([key_of(record) for record in found])
        raise ConflictError(f"{wanted} stands for {len(found)} products: {ids}. Name one by its ID.")
    return found[0] if found else None


def key_of(record: Record) -> str:
    """Its ID, or for a class of Annex E the key of its name."""
    return record.product_id or text_key(record.name or "")


def unknown_text(wanted: str) -> str:
    return f"Nothing is stored about the product {wanted}."


def documents(context: Context, ingestions: Iterable[int]) -> dict[int | None, str | None]:
    """By ingestion, its archived document."""
    query = select(Ingestion.id, Ingestion.document).where(col(Ingestion.id).in_(set(ingestions)))
    with context.database.read() as session:
        return dict(session.exec(query).all())

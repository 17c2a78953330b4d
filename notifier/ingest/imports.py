"""Specs from a CSV file or a workbook."""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from sqlmodel import Session

from notifier.context import Context
from notifier.ingest.ingestion import ingestion
from notifier.ingest.publisher import new_ingestion
from notifier.ingest.statements import enter_import
from notifier.specs.document import SpecKey
from notifier.specs.events import Event
from notifier.specs.ledger.statements import Edition, Provenance
from notifier.specs.origin import Origin
from notifier.specs.values import same_value
from notifier.store import events as log
from notifier.store.ledger import steps

if TYPE_CHECKING:
    from notifier.reading.spreadsheet import SpecFile


@dataclass(frozen=True)
class Imported:
    events: list[Event]
    changed: int
    """The stored values that it has replaced."""
    overruled: int
    """Its values that an amendment explains as outdated or premature."""


def import_specs(
    context: Context,
    name: str,
    file: "SpecFile",
    day: date | None = None,
    *,
    complete: bool = False,
    announce: bool = False,
) -> Imported:
    """A silent baseline, unless `announce`. `complete` says that each of its tables lists every product."""
    day, kind = day or context.today(), "product_list" if file.is_product_list else "import"
    with context.database.write() as session:
        log.take_turn(session)
        before = _values(session, day)
        imported = new_ingestion(context, kind, Origin(name), day)
        imported.audience = "live" if announce else "hidden"
        with ingestion(context, session, imported) as work:
            source = Provenance(work.ingestion_id, kind, arrival=work.ingestion_id, silent=not announce)
            enter_import(work, file.rows, Edition(day, source, complete))
        after = _values(session, day)
    changed = overruled = 0
    for row in file.rows:
        old, new = before.get(row.key, {}), after.get(row.key, {})
        for field, value in row.values.items():
            if field in old and old[field] != new.get(field):
                changed += 1
            is_short_name = file.is_product_list and field == "name"
            if not is_short_name and not same_value(field, value, new.get(field)):
                overruled += 1
    return Imported(work.events, changed, overruled)


def _values(session: Session, day: date) -> dict[SpecKey, dict[str, str]]:
    return {(table, key): values for table, key, _, values in steps.listed(session, day)}

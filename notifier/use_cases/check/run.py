"""One check, from the file's bytes to the report."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from sqlmodel import col, select

from notifier.context import Context
from notifier.errors import InputError
from notifier.specs.events import Event
from notifier.specs.tables import LISTED
from notifier.specs.values import squash
from notifier.specs.wording import long_date
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Review
from notifier.use_cases.check.differences import RowComparison, evidence_of
from notifier.use_cases.check.headings import ID, KEYS, TYPE
from notifier.use_cases.check.products import ProductLookup
from notifier.use_cases.check.report import STATUS_LABELS, Difference, Report
from notifier.use_cases.check.table import OwnTable, Record, read_table
from notifier.use_cases.check.values import Yours, read_yours

_NO_VALUES = (ID, TYPE, "venue")
_MOST_NOTES = 100


def check(context: Context, data: bytes, name: str, as_of: date | None = None) -> Report:
    """What differs on that day, by default today, and what will later. Raises `InputError`."""
    day = as_of or context.today()
    products = ProductLookup(context, day)
    table = read_table(data, name, products.tracks)
    rows = [(record, _comparisons(record, products, day)) for record in table.records]
    made = [comparison for _, comparisons in rows for comparison in comparisons]
    unknown = list(dict.fromkeys(record.key for record, comparisons in rows if not comparisons))
    if not made:
        raise InputError(
            f"{name}: none of its products is known, such as {unknown[0]}. The specs come from "
            "`notifier poll` or `notifier import-specs`, and ISINs from Eurex's product list."
        )
    differences = _with_events(
        context, [difference for comparison in made for difference in comparison.differences]
    )
    differences.sort(
        key=lambda difference: (
            list(STATUS_LABELS).index(difference.status),
            max(difference.effective_date, day),
        )
    )
    notes = [*_uncompared(table, rows), *_in_review(context, made), *_doubts(rows), *table.notes]
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [f"… and {len(notes) - _MOST_NOTES} more notes."]
    checked = sum(bool(comparisons) for _, comparisons in rows)
    return Report(day, checked, differences, table.columns, table.unknown_columns, unknown, notes)


def _cells(record: Record) -> list[Yours]:
    held = ((field, text) for field, text in record.cells.items() if field not in _NO_VALUES)
    return [read_yours(field, text, record.decimal_mark) for field, text in held]


def _comparisons(record: Record, products: ProductLookup, day: date) -> list[RowComparison]:
    """Of several products, the row is about those that it fits. If it fits none, about the nearest."""
    made = [RowComparison(product, _cells(record), day, record.place) for product in products.of(record)]
    isin = record.cells.get("product_isin") or record.cells.get("isin", "")
    bearers = [
        comparison
        for comparison in made
        if any(t.values.get("product_isin") == isin.upper() for t in comparison.product.tracks)
    ]
    fitting = [comparison for comparison in made if not comparison.wrong]
    if "product_isin" in record.cells or not fitting:
        fewest = min((comparison.wrong for comparison in bearers or made), default=0)
        return [comparison for comparison in bearers or made if comparison.wrong == fewest]
    has_terms = not record.cells.keys() <= {*KEYS, TYPE, "name"}
    return [comparison for comparison in fitting if comparison in bearers and has_terms] or fitting


def _with_events(context: Context, differences: list[Difference]) -> list[Difference]:
    """The event that told of a change has its page and its picture."""
    days = col(EventRecord.effective_date).in_({difference.effective_date for difference in differences})
    types = col(EventRecord.type).in_(("product.changed", "product.removed", "product.added"))
    told: dict[tuple[object, ...], Event] = {}
    with context.database.read() as session:
        for event in (logged.event for logged in log.matching(session, days, types, log.SHOWN, log.STANDING)):
            data = event.data
            fields = [LISTED] if event.type == "product.removed" else data.changes or data.values
            told |= {
                (data.table, i, f, data.effective_date): event for i in event.product_ids for f in fields
            }
    events = (
        told.get((difference.table, difference.product_id, difference.field, difference.effective_date))
        for difference in differences
    )
    return [
        replace(difference, evidence=evidence_of(e)) if e else difference
        for difference, e in zip(differences, events, strict=True)
    ]


def _uncompared(table: OwnTable, rows: Sequence[tuple[Record, list[RowComparison]]]) -> Iterator[str]:
    """No difference must not be taken for agreement where Eurex's value is unknown."""
    for heading, field in table.columns.items():
        keys = [
            record.key
            for record, made in rows
            if field in record.cells and made and all(_lacks(one, field) for one in made)
        ]
        if keys and field not in (*_NO_VALUES, "name", "weekly"):
            more = f" and {len(keys) - 8} more" if len(keys) > 8 else ""
            yield f"“{heading}” is not checked for {', '.join(keys[:8])}{more}: Eurex's value is not stored."


def _lacks(comparison: RowComparison, field: str) -> bool:
    return field not in comparison.compared and all(one.status != "gone" for one in comparison.differences)


def _in_review(context: Context, made: Sequence[RowComparison]) -> Iterator[str]:
    held = {comparison.product.product_id for comparison in made}
    is_open = col(EventRecord.seq).in_(select(Review.event).where(Review.status == "open"))
    with context.database.read() as session:
        events = [logged.event for logged in log.matching(session, is_open, log.STANDING)]
    for event in events:
        if ids := [product_id for product_id in event.product_ids if product_id in held]:
            day = long_date(event.data.effective_date)
            yield f"{', '.join(ids[:8])}: a change for {day} is not settled. See the review {event.id}."


def _doubts(rows: Sequence[tuple[Record, list[RowComparison]]]) -> Iterator[str]:
    for record, made in rows:
        ambiguous = [yours for yours in _cells(record) if made and len(yours.readings) > 1]
        for yours in ambiguous:
            either = " or ".join(map(str, yours.readings))
            yield f"{record.key} ({record.place}): {yours.printed} can be {either}, and either passes."
        names = [comparison.product.name or "" for comparison in made]
        if (name := record.cells.get("name")) and all(_is_unlike(name, other) for other in names or [name]):
            yield f"{record.key} ({record.place}) is “{name}” in your file, and “{names[0]}” at Eurex."
        for track in (comparison.product.tracks[0] for comparison in made if comparison.product.tracks):
            if not track.past and track.future[0].step.action == "added":
                yield f"{record.key} is listed only from {long_date(track.future[0].step.effective_date)}."


def _is_unlike(yours: str, eurexs: str) -> bool:
    """With no word in common, the ID may have passed to another company."""
    words = [squash(word) for word in re.findall(r"\w{3,}", eurexs)]
    return bool(words) and not any(word[:4] in squash(yours) for word in words)

"""One review for what is odd about a list as a file, however many products it touches."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from notifier.ingest.product_list.columns import Layout
from notifier.specs import causes
from notifier.specs.announcer.corrections import retraction
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Event
from notifier.specs.product_list.moves import Move
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.tables import LISTED
from notifier.specs.wording import abbreviated_list, field_label, long_date


def refusal(cause: str) -> Draft:
    reason = f"Eurex's product list was not taken. {cause} The list before it stands until a whole one comes."
    return _review(causes.LIST_REFUSED, reason)


def about_columns(layout: Layout, earlier: Layout) -> list[Draft]:
    """A review, if columns are renamed, new or gone since the list before."""
    renamed = {old: new for old, new in layout.aliases.items() if earlier.aliases.get(old) != new}
    new = [key for key in layout.headings if key not in earlier.headings and key not in renamed.values()]
    lacking = [field_label(field) for field in layout.lacking if field not in earlier.lacking]
    said = [
        f"{layout.headings.get(old, old)} is read from {layout.headings[key]}."
        for old, key in renamed.items()
    ]
    if new:
        said.append(f"New: {abbreviated_list([layout.headings[key] for key in new])}.")
    if lacking:
        fields = abbreviated_list(lacking)
        said.append(f"No column gives {fields}, so changes of that go unseen. The last values stand.")
    if not said:
        return []
    draft = _review(
        causes.LIST_COLUMNS, f"The columns of Eurex's product list have changed. {' '.join(said)}"
    )
    draft.severity = "medium" if lacking else "low"
    return [draft]


def about_unread(layout: Layout, earlier: Layout) -> list[Draft]:
    """A review, if cells or rows cannot be read that could be in the list before."""
    new = {
        product_id: fields
        for product_id, fields in layout.unread_terms.items()
        if fields != earlier.unread_terms.get(product_id)
    }
    if not new:
        return []
    reason = f"Part of Eurex's product list cannot be read: {unread_text(new)}. The last values stand."
    return [
        _review(
            causes.LIST_UNREAD, reason, product_ids=[product_id for product_id in new if product_id.isalnum()]
        )
    ]


def unread_text(unread: Mapping[str, Sequence[str]]) -> str:
    def part(fields: Sequence[str]) -> str:
        return "the row" if LISTED in fields else " and ".join(map(field_label, fields))

    return abbreviated_list([f"{product_id} ({part(fields)})" for product_id, fields in unread.items()])


def about_floods(flooded: Mapping[str, Sequence[Move]]) -> list[Draft]:
    """A review, if any field changes for too many products at once."""
    if not flooded:
        return []
    floods = abbreviated_list([_told(field, moves) for field, moves in flooded.items()])
    reason = (
        f"Eurex's product list changes too much at once: {floods}. "
        "The table product_list follows it, and no events were made of that. Please check whether it is real."
    )
    return [_review(causes.LIST_FLOOD, reason, export_needed=True)]


def about_ebb(flood_reviews: Sequence[Event], ebbed: Sequence[str], day: date) -> list[Draft]:
    """The retractions of the reviews of floods that a list takes back. A mirror has followed those floods.

    Where an earlier ebb has retracted the review, one of low severity says it.
    """
    if not ebbed:
        return []
    columns = abbreviated_list(["the products" if field == LISTED else field_label(field) for field in ebbed])
    reason = f"Eurex's product list of {long_date(day)} has {columns} as before."
    if not flood_reviews:
        return [replace(_review(causes.LIST_FLOOD, reason, export_needed=True), severity="low")]
    drafts = [retraction(flood_review, reason) for flood_review in flood_reviews]
    for draft in drafts:
        draft.details["export_needed"] = True
        draft.notes.append(reason)
    return drafts


def _told(field: str, moves: Sequence[Move]) -> str:
    first = moves[0]
    if field == LISTED:
        return f"{len(moves):,} products come or go (such as {first.product_id})"
    example = f"{first.product_id} {first.old or 'none'} → {first.new or 'none'}"
    return f"{field_label(field)} of {len(moves):,} products (such as {example})"


def _review(cause: str, reason: str, **details: object) -> Draft:
    given = {key: value for key, value in details.items() if value}
    return replace(review(reason, None, PRODUCT_LIST.key, basis="list", **given), cause=cause)


def answered(layout: Layout, earlier: Layout, ebbed: Sequence[str]) -> list[str]:
    """The causes that this list removes."""
    had_odd_columns = earlier.lacking or earlier.aliases
    has_odd_columns = layout.lacking or layout.aliases
    gone = {
        causes.LIST_COLUMNS: had_odd_columns and not has_odd_columns,
        causes.LIST_UNREAD: earlier.unread_terms and not layout.unread_terms,
        causes.LIST_FLOOD: ebbed,
    }
    return [cause for cause, is_gone in gone.items() if is_gone]


def unread_note(layout: Layout) -> str:
    return f"Could not be read: {unread_text(layout.unread_terms)}." if layout.unread_terms else ""

"""Hashes in which spelling does not count. They are stored data, and event IDs are made of them."""

import hashlib
import json

from notifier.specs.events import Event
from notifier.specs.values import text_key


def claim_hash(event: Event) -> str:
    """A hash that is equal for two events with the same claim, whatever their dates and sources."""
    data = event.data
    claim: object
    match event.type:
        case "product.changed":
            claim = {field: (change.old, change.new) for field, change in data.changes.items()}
        case "product.added" | "product.observed":
            claim = data.values
        case "product.removed":
            claim = None
        case "clause.changed":
            claim = (data.section, data.heading, data.before, data.after)
        case "review.needed":
            claim = (data.reason, data.candidates or data.text)
        case _:
            claim = event.id
    return digest((event.type, data.table, data.product_id or data.name, claim))


def digest(content: object) -> str:
    """A hash of JSON-like content in which spacing, hyphens and letter case do not count."""
    text = json.dumps(content, sort_keys=True, ensure_ascii=False)
    return hashlib.sha256(text_key(text).encode(errors="replace")).hexdigest()[:32]

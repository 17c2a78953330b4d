"""What an event claims, apart from who said it and how it is spelled."""

import hashlib
import json

from notifier.specs.events import Event
from notifier.specs.values import text_key


def statement_of(event: Event) -> str:
    """Equal for two events that make the same claim, whatever their dates."""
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

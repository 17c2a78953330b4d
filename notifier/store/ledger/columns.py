"""Rows as they are stored."""

import json
from collections.abc import Collection, Iterator
from dataclasses import fields
from typing import Any

from notifier.specs.document import Place, Row

_PARTS = [f.name for f in fields(Row) if f.name not in ("table", "place", "text", "effective_date")]
_MOST_KEYS = 5000

to_text = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def row_text(row: Row) -> str:
    """A row as it is stored.

    Equal for two rows that print the same. The printed text is kept where a review may have to show it.
    """
    parts = {name: value for name in _PARTS if (value := getattr(row, name))}
    may_be_edited = row.mark or row.marks_lost
    may_be_misread = row.fused or row.unclear or row.doubts
    if may_be_edited or may_be_misread:
        parts["text"] = row.text
    return to_text(parts)


def place_text(place: Place) -> str:
    return to_text([place.page, place.box and [round(edge, 2) for edge in place.box], place.lines])


def read_row(table: str, text: str, place: str | None) -> Row:
    parts: dict[str, Any] = {"product_id": None, "text": "", "values": {}} | json.loads(text)
    parts["fused"] = {name: tuple(halves) for name, halves in parts.get("fused", {}).items()}
    page, box, lines = json.loads(place or "[0,null,null]")
    return Row(table=table, place=Place(page, box and tuple(box), lines and tuple(lines)), **parts)


def batches(keys: Collection[str]) -> Iterator[list[str]]:
    """The keys in sorted portions. A query takes only so many parameters."""
    ordered = sorted(keys)
    return (ordered[start : start + _MOST_KEYS] for start in range(0, len(ordered), _MOST_KEYS))

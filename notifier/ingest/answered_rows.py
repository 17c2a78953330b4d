"""A person's answer about a row, as the row that the ledger is to take."""

from collections.abc import Mapping
from dataclasses import replace

from notifier.errors import InputError
from notifier.specs.document import Place, Row, spec_key
from notifier.specs.events import EventData
from notifier.specs.tables import LEDGER_TABLES
from notifier.specs.values import read_value, same_value
from notifier.specs.wording import field_label

Stored = Mapping[str, Mapping[str, str]]
"""The listed specs of the review's table on its day, by key."""


def takes_values(data: EventData) -> bool:
    """The review is about one row."""
    return data.table in LEDGER_TABLES and bool(data.product_id or data.name or data.candidates)


def answered_row(data: EventData, values: Mapping[str, str], stored: Stored) -> Row:
    """The row that a person's values make of a review. Raises `InputError` if they do not answer it."""
    if not takes_values(data):
        raise InputError(
            "This review is not about one row, so it takes no values. Dismiss it once it is checked."
        )
    chosen = _chosen(data, values, list(data.candidates))
    if not chosen:
        raise InputError("Give at least one value, or dismiss the review.")
    product_id = chosen.pop("product_id", data.product_id)
    row = _as_read(data, product_id)
    if former := _former_id(data, product_id):
        row.before |= {"product_id": former}
    if not data.proposal and "product_id" not in data.candidates:
        # The undisputed cells were stored with the document, and may have been corrected since.
        row.values = {f: v for f, v in row.values.items() if f not in stored.get(row.key[1], ())}
    return _decided(
        replace(row, values=row.values | chosen, before=row.before | dict.fromkeys(chosen)), stored
    )


def accepted_rows(data: EventData, stored: Stored) -> list[Row]:
    """The rows that carry out a review's proposal."""
    assert data.proposal
    if data.proposal.action == "removed":
        return removed_rows(data, {"product_id": data.product_id} if data.product_id else {}, stored)
    return [_decided(_as_read(data, data.product_id), stored)]


def removed_rows(data: EventData, values: Mapping[str, str], stored: Stored) -> list[Row]:
    """The rows that remove the stored products of a review."""
    if data.table not in LEDGER_TABLES or not (data.absent or takes_values(data)):
        raise InputError("This review names no product that could be removed.")
    ids: list[str | None] = [*data.product_ids]
    if not data.absent:
        given = (
            {"product_id": values["product_id"]}
            if "product_id" in values and data.candidates.get("product_id")
            else {}
        )
        needed = [field for field in data.candidates if field == "product_id"]
        ids = [_chosen(data, given, needed).get("product_id", data.product_id)]
    keys = {product_id: spec_key(data.table, product_id, data.name or "")[1] for product_id in ids}
    return [
        Row(data.table, product_id, _place(data), "", dict(stored[key]), "removed")
        for product_id, key in keys.items()
        if key in stored
    ]


def _place(data: EventData) -> Place:
    return Place(data.source.page or 0, data.source.box, data.source.lines)


def _as_read(data: EventData, product_id: str | None) -> Row:
    row = Row(str(data.table), product_id, _place(data), data.name or "", dict(data.values))
    if proposal := data.proposal:
        row.values |= proposal.values
        row.before = {field: change.old for field, change in proposal.changes.items()}
    return row


def _decided(row: Row, stored: Stored) -> Row:
    """A person decides every value that differs from the stored one. Those become the struck values."""
    former = spec_key(
        row.table, row.before.get("product_id") if row.product_id else None, row.before.get("name") or ""
    )
    spec = stored.get(former[1]) or stored.get(row.key[1])
    if spec is None:
        return replace(row, mark="added", before={})
    differing = [f for f, value in row.values.items() if not same_value(f, spec.get(f), value)]
    before = {field: spec.get(field) for field in (*row.before, *differing) if field != "product_id"}
    renamed = {"product_id": former[1]} if row.product_id and former[1] in stored else {}
    return replace(row, mark="changed", before=before | renamed)


def _former_id(data: EventData, chosen: str | None) -> str | None:
    """Where two IDs are printed as one word, the one not chosen is the old one."""
    words = (data.text or "").split()
    others = data.candidates.get("product_id", [])
    return next((i for i in others if f"{i}{chosen}" in words or f"{chosen}{i}" in words), None)


def _chosen(data: EventData, values: Mapping[str, str], needed: list[str]) -> dict[str, str]:
    """Each doubtful field needs an answer, unless it has only one candidate."""
    only = {field: readings[0] for field, readings in data.candidates.items() if len(readings) == 1}
    if missing := [field for field in needed if field not in only and field not in values]:
        hints = (f"{field} ({' or '.join(data.candidates[field]) or 'no candidates'})" for field in missing)
        raise InputError(f"Give a value for {', '.join(hints)}.")
    return only | {field: _canonical(data, field, text) for field, text in values.items()}


def _canonical(data: EventData, field: str, text: str) -> str:
    table = LEDGER_TABLES[str(data.table)]
    column = table.column_of(field)
    if column is None or (field == "product_id" and field not in data.candidates):
        raise InputError(
            f"{field} cannot be set here. The fields of {table.key} are {', '.join(table.fields)}."
        )
    # A candidate is canonical already: as printed, 102.564 would be taken for thousands.
    value = text if text in data.candidates.get(field, ()) else read_value(column, field, text)
    if value is None:
        raise InputError(f"{field}: “{text}” is not a valid {field_label(field)}.")
    return value

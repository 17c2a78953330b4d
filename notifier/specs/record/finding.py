"""Which record a person means by an ID, an ISIN, a vendor's code or a name."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from notifier.specs.product_list.table import ISIN_FIELDS
from notifier.specs.record.course import Course
from notifier.specs.record.model import Record
from notifier.specs.tables import LISTED
from notifier.specs.values import family_members, text_key

VENDOR_CODES = ("bloomberg_code", "reuters_code")
CALLED_BY = (*ISIN_FIELDS, *VENDOR_CODES, "name")


class Answer(NamedTuple):
    record: Record
    course: Course


def holder_of(product_id: str, answers: Sequence[Answer]) -> Answer:
    """The product that is listed under an ID. Else the one that is to get it, or the last that had it."""
    if len(answers) == 1:
        return answers[0]
    return max(answers, key=lambda answer: claim_to(product_id, answer.record))


def ids_of(record: Record) -> set[str]:
    """All that can mean the product: its own, those of its weeklies, and its former and coming ones."""
    own_id = _own_id(record)
    coming = (change.new for change in record.pending if change.field == "product_id" and change.new)
    return {own_id, *family_members(own_id), *record.former_ids, *coming}


def called(wanted: str, answers: Sequence[Answer]) -> list[Answer]:
    """The products that have this ISIN, vendor's code or name, or are to get it. Else those that had it."""
    key = text_key(wanted)
    present = [answer for answer in answers if key in map(text_key, _designations(answer.record))]
    former = [answer for answer in answers if key in map(text_key, _former_designations(answer.record))]
    alive = [answer for answer in present if answer.record.listed or answer.record.pending]
    return alive or present or former


def claim_to(product_id: str, record: Record) -> tuple[int, date]:
    """How well an ID means this product. Of several, it means the one with the greatest claim."""
    own_id = _own_id(record)
    since = (record.listing.since if record.listing else None) or date.min
    is_to_get_it = any(change.field == "product_id" and change.new == product_id for change in record.pending)
    is_to_come = any(change.field == LISTED and change.new == "yes" for change in record.pending)
    is_of_the_family = product_id != own_id and product_id in family_members(own_id)
    claims_from_the_weakest = (
        is_of_the_family and record.listed,
        own_id == product_id,
        is_to_get_it or (own_id == product_id and is_to_come),
        own_id == product_id and record.listed,
    )
    places = [place for place, holds in enumerate(claims_from_the_weakest) if holds]
    return max(places, default=-1), since


def _own_id(record: Record) -> str:
    return record.product_id or text_key(record.name or "")


def _designations(record: Record) -> list[str]:
    terms = [record.terms[field].value for field in CALLED_BY if field in record.terms]
    coming = [change.new for change in record.pending if change.field in CALLED_BY and change.new]
    return [*terms, *coming, record.name or "", record.list_row.get("name", "")]


def _former_designations(record: Record) -> list[str]:
    return [*record.former_isins, *record.former_names]

"""Values as the pages show them. The results are plain text; the templates escape them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from difflib import SequenceMatcher

from notifier.clock import FRANKFURT
from notifier.specs import wording
from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES
from notifier.specs.values import shorten
from notifier.store.models.specs import Ingestion

Marked = list[tuple[str, bool]]
"""Stretches of a text, and whether each is edited."""

_CONTEXT_WORDS = 8
_BRIEF = 300
_KINDS = {
    "amendment": "Amendment",
    "consolidated": "Consolidated edition",
    "other": "Other document",
    "unreadable": "Unreadable",
    "import": "Import",
    "product_list": "Product list",
    "list": "Daily product list",
    "review": "Settled in review",
    "reminder": "Reminder",
    "corporate_action": "Corporate action",
    "withdrawal": "Withdrawal",
    "finding": "Cross-check",
}
BASES = {
    "redline": "Read from the underlines and strikes",
    "stored": "Differs from the stored spec",
    "text": "Old and new are glued together; the stored spec tells them apart",
    "review": "Settled by a person",
    "list": "Eurex's product list, compared with the one before",
}
STATES = {
    "announced": ("Announced", ""),
    "confirmed": ("Confirmed by the product list", "good"),
    "overdue": ("Overdue in the product list", "warn"),
    "disputed": ("Contradicted by the product list", "bad"),
    "in_review": ("In review", "warn"),
}
"""The words and the style of a change's tag. An unknown date is said where the date would be."""


@dataclass(frozen=True)
class ComparedWording:
    before: Marked
    after: Marked


def compared(before: str | None, after: str | None, brief: bool = False) -> ComparedWording:
    """Word by word: a number is marked whole, and never digit by digit."""
    texts = (before or "", after or "")
    if brief:
        texts = wording.differing_parts(*texts, _CONTEXT_WORDS)
    old, new = texts[0].split(), texts[1].split()
    steps = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    sides = (
        [(" ".join(old[start:end]), tag != "equal") for tag, start, end, _, _ in steps if end > start],
        [(" ".join(new[start:end]), tag != "equal") for tag, _, _, start, end in steps if end > start],
    )
    return ComparedWording(*map(_shortened, sides)) if brief else ComparedWording(*sides)


def _shortened(stretches: Marked) -> Marked:
    kept, room = [], _BRIEF
    for text, edited in stretches:
        kept.append((shorten(text, max(room, 1)), edited))
        if (room := room - len(text)) < 0:
            break
    return kept


def ingestion_label(ingestion: Ingestion) -> str:
    return f"Circular {ingestion.circular}" if ingestion.circular else ingestion.title or ingestion.name


def kind_label(ingestion: Ingestion) -> str:
    corrects = ingestion.replaces and ingestion.kind != "withdrawal"
    return "Correction" if corrects else _KINDS.get(ingestion.kind, ingestion.kind)


def outside_link(urls: Iterable[str | None]) -> str | None:
    """The first that is a web address. One read from a page could be `javascript:`."""
    return next((url for url in urls if url and url.lower().startswith(("https://", "http://"))), None)


def distance(day: date, today: date) -> str:
    days = (day - today).days
    near = {0: "today", 1: "tomorrow", -1: "yesterday"}
    return near.get(days) or (f"in {days:,} days" if days > 0 else f"{-days:,} days ago")


def short_day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def moment(time: datetime) -> str:
    local = time.astimezone(FRANKFURT)
    return f"{short_day(local)}, {local:%H:%M %Z}"


def day_of(time: datetime) -> str:
    return short_day(time.astimezone(FRANKFURT))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def count(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


SEVERITY_CHOICES = [("low", "Any"), ("medium", "Medium or high"), ("high", "High")]
TYPE_CHOICES = [(key, sentence(label)) for key, label in wording.TYPE_LABELS.items()]
TABLE_CHOICES = [(key, table.label) for key, table in ALL_TABLES.items()]
# Two fields share a label, which is clear within a table but not in a list of all.
FIELD_CHOICES = [
    (key, sentence(label) + (" (total return, tracking)" if key == "min_block" else ""))
    for key, label in ALL_LABELS.items()
]

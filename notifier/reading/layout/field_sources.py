"""Where a row of a known table has each field: under which heading or pair of headings, and in what unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from itertools import combinations

from notifier.reading.headings import Identified, by_position, field_named, identify, names_a_column
from notifier.reading.layout.redline import MarkedWording, joined, spelled
from notifier.specs.hours import names_summer, without_seasons
from notifier.specs.tables import Column, Kind
from notifier.specs.values import squash

_MONTHS, _YEARS = re.compile("month|monat"), re.compile("year|jahr")
_OTHER_UNIT = re.compile(
    r"\b(?:cents?|percent|Prozent|thousands?|Tausend|Tsd|hundreds?|UTC|GMT|days|Tage|weeks|Wochen)\b|%|\b1[.,]?000\b",
    re.IGNORECASE,
)
_START = re.compile(r"(.*?)\W*\b(?:from|start|begin|von|ab|Beginn)\b[^\d]{0,10}", re.IGNORECASE)
_END = re.compile(r"\b(?:to|until|end|bis|Ende)\W*$", re.IGNORECASE)
_SEASON = re.compile("mesz|mez|cest|cet|winter(?:time|zeit)?|summer(?:time)?|sommer(?:zeit)?")


class Pairing(Enum):
    """What two columns for one field hold."""

    OLD_AND_NEW = auto()
    WINTER_AND_SUMMER = auto()
    START_AND_END = auto()


@dataclass(frozen=True, slots=True)
class Title:
    """The heading of one column, before and after its marks."""

    before: str
    after: str

    @property
    def text(self) -> str:
        """The heading as it reads after its marks.

        A column that is deleted whole still has its struck heading.
        """
        return self.after or self.before


@dataclass(frozen=True, slots=True)
class FieldSource:
    column: Column
    index: int
    partner: tuple[int, Pairing] | None = None
    factors: tuple[Decimal, Decimal] | None = None
    """What turns the old and the new value into the field's unit."""
    doubt: str = ""
    """Why an edited value under this heading is no fact."""

    @property
    def is_simple(self) -> bool:
        return not (self.partner or self.factors)

    def wording(self, wordings: Sequence[MarkedWording], merged: bool = False) -> MarkedWording:
        """The field's wording, out of those of a row's cells.

        `merged` says that one cell stands under both headings.
        """
        cell = wordings[self.index]
        if self.partner and not merged:
            other, pairing = wordings[self.partner[0]], self.partner[1]
            if pairing is Pairing.WINTER_AND_SUMMER:
                cell = both_seasons(cell, other)
            elif pairing is Pairing.START_AND_END:
                cell = joined(cell, other, lambda start, end: f"{start}-{end}" if start or end else "")
            else:
                cell = replace(
                    joined(cell, other, "{} {}".format), before=cell.printed, after=other.printed, marked=True
                )
        if self.factors:
            cell = replace(
                cell, before=_scaled(cell.before, self.factors[0]), after=_scaled(cell.after, self.factors[1])
            )
        return cell


def both_seasons(winter: MarkedWording, summer: MarkedWording) -> MarkedWording:
    """Two cells as the one in which Annex C usually prints them."""

    def join(*texts: str) -> str:
        labelled = zip((without_seasons(spelled(text)) for text in texts), ("CET", "CEST"), strict=True)
        return " ".join(f"{text} {zone}" for text, zone in labelled if text.strip("-–— "))

    return joined(winter, summer, join)


@lru_cache(maxsize=256)
def read_titles(titles: tuple[Title, ...], above: str) -> tuple[Identified | None, list[FieldSource]]:
    """The known table with these headings, and its fields. `above` is the text printed above the table."""
    partners = _partners(titles)
    seconds = {index for index, _ in partners.values()}
    indices = [index for index in range(len(titles)) if index not in seconds]
    texts = [
        titles[partners[i][0]].text if i in partners and not titles[i].after else titles[i].text
        for i in indices
    ]
    old_texts = [titles[index].before or text for index, text in zip(indices, texts, strict=True)]
    new, old = identify(texts, above), identify(old_texts, above)
    placed = by_position(texts, above) if old_texts == texts else None
    if placed and (not new or _knows_more_columns(placed, new)):
        new = old = placed
    if not (known := new or old):
        return None, []
    formers = old.columns if old and old.table is known.table else known.columns
    columns: list[Column | None] = [None] * len(titles)
    sources = []
    for index, column, former in zip(indices, known.columns, formers, strict=True):
        # A reworded heading still stands over the same field.
        if headed := column or (former if former not in known.columns else None):
            partner = partners.get(index)
            is_replaced = partner and partner[1] is Pairing.OLD_AND_NEW
            title = (
                Title(titles[index].before, titles[partner[0]].after)
                if partner and is_replaced
                else titles[index]
            )
            doubt = (
                ""
                if headed.field in ("name", "product_id")
                else _doubt(title, was_other=former not in (headed, None))
            )
            sources.append(FieldSource(headed, index, partner, _factors(headed, title), doubt))
            columns[index] = columns[partner[0] if partner else index] = headed
    return Identified(known.table, tuple(columns)), sources


def _knows_more_columns(placed: Identified, named: Identified) -> bool:
    return placed.table is named.table and placed.columns.count(None) < named.columns.count(None)


def _partners(titles: Sequence[Title]) -> dict[int, tuple[int, Pairing]]:
    partners: dict[int, tuple[int, Pairing]] = {}
    taken: set[int] = set()
    for left, right in combinations(range(len(titles)), 2):
        for first, second in ((left, right), (right, left)):
            if taken.isdisjoint((first, second)) and (
                pairing := _pairing(titles[first], titles[second], second - first)
            ):
                partners[first] = second, pairing
                taken |= {first, second}
    return partners


def _pairing(first: Title, second: Title, step: int) -> Pairing | None:
    is_struck = first.before and not first.after
    is_inserted = second.after and not second.before
    are_neighbours = abs(step) == 1
    if is_struck and is_inserted:
        old, new = field_named(first.before), field_named(second.after)
        takes_its_place = old == new or (not new and are_neighbours)
        return Pairing.OLD_AND_NEW if old and takes_its_place else None
    if not are_neighbours or not names_a_column(first.text):
        return None
    if names_summer(second.text) and not names_summer(first.text) and _gist(first.text) == _gist(second.text):
        return Pairing.WINTER_AND_SUMMER
    start = _START.fullmatch(first.text)
    names_the_end = start and second.text.startswith(start[1]) and _END.search(second.text)
    return Pairing.START_AND_END if step == 1 and names_the_end else None


def _gist(text: str) -> str:
    return _SEASON.sub("", squash(text))


def _factors(column: Column, title: Title) -> tuple[Decimal, Decimal] | None:
    if column.kind not in (Kind.MONTHS, Kind.YEARS):
        return None
    usual_unit, other_unit, factor = (
        (_MONTHS, _YEARS, Decimal(12)) if column.kind is Kind.MONTHS else (_YEARS, _MONTHS, 1 / Decimal(12))
    )
    texts = squash(title.before or title.after), squash(title.text)
    old, new = (
        factor if other_unit.search(text) and not usual_unit.search(text) else Decimal(1) for text in texts
    )
    return None if old == new == 1 else (old, new)


def _scaled(text: str, factor: Decimal) -> str:
    def scale(number: re.Match[str]) -> str:
        return f"{round(Decimal(number[0].replace(',', '.')) * factor, 4).normalize():f}"

    return text if factor == 1 else re.sub(r"^\d{1,4}(?:[.,]\d{1,2})?(?!\d)", scale, spelled(text))


def _doubt(title: Title, *, was_other: bool) -> str:
    if unit := _OTHER_UNIT.search(title.text) or _OTHER_UNIT.search(title.before):
        return f"The heading “{title.text}” names another unit than usual, “{unit[0]}”."
    old, new = (set(re.findall(r"\w{4,}", text.casefold())) for text in (title.before, title.text))
    is_known = field_named(title.text) is not None
    if not is_known and title.before == title.text:
        return f"The heading “{title.text}” is not a usual one, and is known only by its place."
    if was_other or not (is_known or old & new):
        return f"The heading “{title.before}” becomes “{title.after}”, which may be something else."
    return ""

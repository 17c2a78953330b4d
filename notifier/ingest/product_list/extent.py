"""How much a new list changes: whether it is broken off, and which columns change for too many at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sqlmodel import col

from notifier.ingest.product_list.columns import LAST_ROWS, ListContent
from notifier.ingest.product_list.stored_lists import StoredLists
from notifier.specs.product_list.floods import floods, is_over_a_tenth, since_before
from notifier.specs.product_list.moves import Move, moves
from notifier.specs.record.course import Course
from notifier.specs.record.verdicts import CONFIRMED, CONTRADICTED, Claim, earliest_due
from notifier.specs.tables import LISTED
from notifier.specs.trading_days import trading_days_on
from notifier.store import records, verdicts
from notifier.store.models.specs import EventRecord


@dataclass(frozen=True)
class Differences:
    """A new list beside the one before it."""

    stored: StoredLists
    new: ListContent

    @cached_property
    def fresh(self) -> list[str]:
        """The fields that no earlier list had."""
        return [field for field in self.new.layout.fields if field not in self.stored.layout.fields]

    @cached_property
    def moves(self) -> list[Move]:
        stored = self.stored
        return moves(stored.before, self.new.products, self.fresh) if stored.previous else []

    @cached_property
    def ebbed(self) -> list[str]:
        """The columns whose earlier flood this list takes back."""
        overwritten, before = self.stored.overwritten, self.stored.before
        return [
            field
            for field, many in self._many.items()
            if field in overwritten and not floods(since_before(many, overwritten), before)
        ]

    @cached_property
    def outlasting(self) -> dict[str, list[str]]:
        """By product, the columns in which it keeps its value from a flood that this list takes back."""
        moved = {(move.product_id, move.field) for move in self.moves}
        columns: dict[str, list[str]] = {}
        for field in self.ebbed:
            for product_id in self.stored.overwritten[field]:
                if (product_id, field) not in moved:
                    columns.setdefault(product_id, []).append(field)
        return columns

    @cached_property
    def missing(self) -> set[str]:
        """The products whose absence nobody has announced. Ask before the list is stored."""
        absent = {move.product_id for move in self.moves if move.field == LISTED and move.new is None}
        if not absent or LISTED in self.ebbed:
            return set()
        courses = records.each_course(self.stored.session, absent & self._announced)
        claims = (claim for course in courses for claim in course.claims)
        is_open = (claim for claim in claims if claim.eve <= self.stored.day and claim.state != CONFIRMED)
        return absent - set(map(_id_given_up, is_open))

    @property
    def is_cut(self) -> bool:
        """Whether the file seems to be broken off."""
        new, earlier = self.new, self.stored.layout
        if is_over_a_tenth(len(self.missing), len(self.stored.before)):
            return True
        absent = [product_id for product_id in earlier.last_rows if product_id not in new.products]
        ends_within_a_line = earlier.ends_in_whole_line and new.layout.ends_in_whole_line is False
        if ends_within_a_line and absent and absent[-1] == earlier.last_rows[-1]:
            return True
        if len(absent) < LAST_ROWS:
            return False
        # That some of the last products were due to leave does not explain the others.
        return len(self.missing) >= LAST_ROWS or any(product_id in self.missing for product_id in absent)

    def flooded(self, ingestion: int) -> dict[str, list[Move]]:
        """By column, the unannounced moves that are too many to be news. Ask once the list is stored."""
        suspects = [move for field, many in self._many.items() if field not in self.ebbed for move in many]
        if not suspects:
            return {}
        arrivals = {move.product_id for move in suspects if move.field == LISTED and move.new}
        may_be_expected = arrivals | ({move.product_id for move in suspects} & self._announced)
        surprises = _surprises(records.each_course(self.stored.session, may_be_expected), ingestion)

        def is_unexpected(move: Move) -> bool:
            if move.field == LISTED and move.new is None:
                return move.product_id in self.missing
            return move.product_id not in may_be_expected or (move.product_id, move.field) in surprises

        return floods(filter(is_unexpected, suspects), self.stored.before)

    def moved_beside(self, flooded: Mapping[str, Sequence[Move]]) -> set[str]:
        """The IDs of the products with any other move than those of these floods."""
        in_floods = {move for flood in flooded.values() for move in flood}
        return {move.product_id for move in self.moves if move not in in_floods}

    @cached_property
    def _many(self) -> dict[str, list[Move]]:
        """What would be floods if nothing were announced."""
        return floods(self.moves, self.stored.before)

    @cached_property
    def _announced(self) -> set[str]:
        """The products with a change that this list may show."""
        session, day = self.stored.session, self.stored.day
        is_due = col(EventRecord.effective_date).between(earliest_due(day), trading_days_on(day, 1))
        due = [*verdicts.decisions(session, is_due), *verdicts.decisions(session, verdicts.IS_DISPUTED)]
        return {product_id for event in due for product_id in event.product_ids}


def _id_given_up(claim: Claim) -> str | None:
    """The ID that the list is to lose by a removal or a change of ID."""
    if claim.field == LISTED and claim.new is None:
        return claim.product_id
    return claim.old if claim.field == "product_id" else None


def _surprises(courses: Iterable[Course], ingestion: int) -> set[tuple[str, str]]:
    """The IDs and columns of one list's moves that neither confirm a change nor bring a product back."""
    surprises = set()
    for course in courses:
        columns = [
            news.move.field for news in course.news if news.ingestion == ingestion and not news.is_return
        ]
        for (its_list, column), claim in course.taken_up.items():
            if its_list == ingestion and claim.state == CONTRADICTED:
                columns.append(column)
        surprises |= {(product_id, column) for product_id in course.ids for column in columns}
    return surprises

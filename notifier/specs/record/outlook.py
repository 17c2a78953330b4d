"""What bears on records and sets no value: open reviews and corporate actions."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from notifier.specs.events import Event
from notifier.specs.record.course import Course
from notifier.specs.record.doubts import Doubt, by_event
from notifier.specs.record.model import Certainty, Evidence
from notifier.specs.record.notices import ProductNotice
from notifier.specs.values import text_key

_IN_A_FLOOD = "Eurex's product list changed this for so many products at once that the file may be wrong."


class Logged(NamedTuple):
    event: Event
    ingestion: int
    is_shown: bool = True


class Outlook:
    """The open reviews and the notices, by the products and events that they are about."""

    def __init__(
        self, doubts: Iterable[Doubt], list_reviews: Iterable[Logged], notices: Iterable[Logged]
    ) -> None:
        doubts = list(doubts)
        self.doubts_by_event: Mapping[str, list[Doubt]] = by_event(doubts)
        self.disputes: dict[str, str] = {}
        """By an event that the list contradicts or has not shown in time, the review about that."""
        self.floods: dict[int, Certainty] = {}
        """By a list's ingestion, how certain its moves are that a review stands in for."""
        self._doubts: dict[str, list[Doubt]] = {}
        self._notices: dict[str, list[Logged]] = {}
        for doubt in doubts:
            for key in _keys_of(doubt):
                self._doubts.setdefault(key, []).append(doubt)
        for review, ingestion, _ in list_reviews:
            self.disputes |= dict.fromkeys(review.data.disputes, review.id)
            if review.data.export_needed and not review.data.disputes:
                self.floods[ingestion] = Certainty("in_review", _IN_A_FLOOD, review.id)
        self._to_get: dict[str, list[str]] = {}
        for notice in notices:
            for change in notice.event.data.reference_changes:
                self._to_get.setdefault(text_key(change.new), []).append(change.product_id)
            for product_id in _products_of(notice.event):
                self._notices.setdefault(product_id, []).append(notice)

    def doubts_about(self, course: Course) -> Iterator[Doubt]:
        """Those about the product's values. Those about its announced changes go by their events."""
        if not self._doubts:
            return
        printed_ids = {step.product_id or step.key for track in course.tracks for step in track.steps}
        named = {id(doubt): doubt for key in sorted(printed_ids) for doubt in self._doubts.get(key, ())}
        for doubt in named.values():
            if not course.ids_around(doubt.day).isdisjoint(_keys_of(doubt)):
                yield doubt

    def notices_about(self, course: Course) -> Iterator[ProductNotice]:
        if not self._notices:
            return
        named = {
            notice.event.id: notice for key in sorted(course.ids) for notice in self._notices.get(key, ())
        }
        for event, ingestion, is_shown in named.values():
            ids = course.ids_around(event.data.effective_date)
            if not ids.isdisjoint(_products_of(event)):
                yield ProductNotice(
                    event.data, Evidence(None, ingestion, None, event.id if is_shown else None), ids
                )

    def products_to_get(self, value: str) -> list[str]:
        """The IDs of the products to which a notice gives this ID, name or ISIN."""
        return self._to_get.get(text_key(value), [])


def _keys_of(doubt: Doubt) -> Iterable[str]:
    return (text_key(doubt.name),) if doubt.name else doubt.product_ids


def _products_of(notice: Event) -> set[str]:
    """Without its candidates, which it may not concern at all."""
    data = notice.data
    return {*data.product_ids, *(change.product_id for change in data.reference_changes)}

"""Makes a person's messages from their events, without what they have been told already.

Nothing is dropped from a queue. A line that was left out comes back if its reader's last word changes.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from sqlmodel import Session

from notifier.channels.content import Bulletin
from notifier.specs.events import Event
from notifier.specs.last_words import LastWords, words_of
from notifier.specs.overlaps import covered_clauses
from notifier.specs.record.model import Certainty
from notifier.store import events as log
from notifier.store import told
from notifier.store.told import Fate


class Reader:
    """A chat or a digest's reader, with what they know of the products of some events."""

    def __init__(self, session: Session, subscription: str, events: Sequence[Event], today: date) -> None:
        self._words = LastWords(today)
        named = [event_id for event in events for event_id in (event.id, event.data.retracts) if event_id]
        self._fates = told.fates(session, subscription, named)

        to_come = told.spared_from(session, subscription, today)
        product_ids = _products(session, [*events, *to_come])
        known = told.about(session, subscription, product_ids)
        if former_ids := _former_ids(each.event for each in known) - product_ids:
            known = told.about(session, subscription, product_ids | former_ids)
        spared = [each.event for each in known if each.fate == "spared"]
        standing = log.standing_ids(session, [event.id for event in spared])
        self._spared = {event.id: event for event in spared if event.id in standing}
        """Those that were left out, and still stand."""
        for each in known:
            if each.fate != "spared":
                self._words.hear(each.event, is_sure=each.fate == "shown")

    def bulletin(self, chosen: Sequence[Event], among: Sequence[Event]) -> Bulletin:
        """The message for the `chosen` events of an ingestion. The reader's next one follows on it."""
        spared = self._repeats(chosen)
        left_out = {event.id for event in spared}
        shown = [event for event in chosen if event.id not in left_out]
        informed_of = [event for event in self._spared.values() if not self._words.misses(event)]
        for event in shown:
            self._words.hear(event)
            self._spared.pop(event.data.retracts or "", None)
        restated = [event for event in informed_of if event.id in self._spared and self._words.misses(event)]
        for event in restated:
            self._words.hear(self._spared.pop(event.id))
        outlasting = {other.id: other for event in shown for other in self._words.outlasting(event)}
        in_message = {event.id for event in (*shown, *restated)}
        restated += [event for event in outlasting.values() if event.id not in in_message]
        for event in spared:
            self._fates[event.id] = "spared"
            self._spared.pop(event.data.retracts or "", None)
            if not self._words.is_taken_back(event):
                self._spared[event.id] = event
        return Bulletin.of(
            shown, among, spared=spared, restated=restated, caveats=self.caveats([*shown, *restated])
        )

    def set_apart(
        self, events: Sequence[Event], certainties: Mapping[str, Certainty]
    ) -> tuple[list[Event], list[Event]]:
        """Those that need no reminder, since they were left out and are in no doubt, and the others."""
        in_doubt = {event_id for event_id, certainty in certainties.items() if certainty.doubt}
        needless = self._spared.keys() - in_doubt
        spared = [event for event in events if event.id in needless]
        return spared, [event for event in events if event.id not in needless]

    def caveats(self, events: Iterable[Event]) -> dict[str, str]:
        """By the ID of each event whose values the reader knows to be outdated, a sentence that says so."""
        return {event.id: said for event in events if (said := self._words.changed_since(event))}

    def _repeats(self, events: Sequence[Event]) -> list[Event]:
        """Those that would tell the reader nothing. What is replayed is sent whole."""
        fresh = [event for event in events if event.id not in self._fates]
        ids = {event.id for event in fresh if self._tells_nothing(event)}
        for clause, product_events in covered_clauses(fresh):
            if ids.issuperset(event.id for event in product_events):
                ids.add(clause.id)
        return [event for event in fresh if event.id in ids]

    def _tells_nothing(self, event: Event) -> bool:
        if retracted := event.data.retracts:
            return self._fates.get(retracted) == "spared" and not event.data.replaced_by
        # A delivery that was set aside can come after its own retraction.
        return self._words.is_taken_back(event) or self._words.is_repeat(event)


def fates_after(bulletin: Bulletin, lines_shown: int | None = None) -> dict[str, Fate]:
    """What has become of a bulletin's events once it is sent with so many of its lines, or with all."""
    cut_off = [] if lines_shown is None else bulletin.lines[lines_shown:]
    fates: dict[str, Fate] = {event.id: "shown" for event in (*bulletin.events, *bulletin.restated)}
    fates |= {event.id: "unsure" for line in cut_off for event in line.all_events}
    return fates | {event.id: "spared" for event in bulletin.spared}


def fates_if_unanswered(bulletin: Bulletin) -> dict[str, Fate]:
    """The same for a message that may or may not have arrived."""
    return {event.id: "unsure" for event in bulletin.events}


def _former_ids(events: Iterable[Event]) -> set[str]:
    changes = (event.data.changes.get("product_id") for event in events)
    return {change.old for change in changes if change and change.old}


def _products(session: Session, events: Sequence[Event]) -> set[str]:
    """Those that the events speak of, and that their `told_by` do: a group's row was told for its members."""
    tellers = log.by_id(session, {event_id for event in events for event_id in event.data.told_by})
    everything = [*events, *(entry.event for entry in tellers.values())]
    ids = {product_id for event in everything for product_id in event.product_ids}
    return ids | {
        product_id for event in events for word in words_of(event) for product_id in word.product_ids
    }

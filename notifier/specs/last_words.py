"""What one reader was last told of each term of a product, and so whether an event is news to them."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from notifier.specs.events import Event
from notifier.specs.overlaps import distinct_changes, edits_only_terms, products_of
from notifier.specs.product_list.table import MAIN_TERMS, PRODUCT_LIST, column_in_list
from notifier.specs.record.list_forms import has_system_size
from notifier.specs.tables import LISTED, OWN_TABLES
from notifier.specs.values import same_value
from notifier.specs.vocabulary.companies import by_name
from notifier.specs.wording import field_label, long_date

_MAY_REPEAT = ("product.added", "product.removed", "product.changed", "clause.changed")
_MOVES_WITH = {"share_isin": "underlying_isin", "tick_above": "tick_above_2"}
"""Fields of a list's event that mean the other one where they take its new value."""


class Word(NamedTuple):
    """What an event says of one term."""

    product_ids: tuple[str, ...]
    """Two where the product changes its ID."""
    field: str
    """As the event names it."""
    old: str | None
    new: str | None
    column: str | None = None
    """The list's name for it, where the list has it."""
    is_adjusted: bool = False
    """It is the size of adjusted series. The list may show that, but the rule book has the standard one."""

    @property
    def term(self) -> str:
        """The same in every account."""
        return self.column or self.field


class _Heard(NamedTuple):
    event: Event
    place: int
    """In the order of the log."""
    words: list[Word]
    """A notice has a size for each version of a series, and the standard one."""

    @property
    def values(self) -> list[str | None]:
        return [word.new for word in self.words]

    @property
    def day(self) -> date:
        return self.event.data.effective_date


class LastWords:
    """One reader's. Give it their events in the order of the log."""

    def __init__(self, today: date) -> None:
        self._today = today
        self._by_term: dict[tuple[str, str], list[_Heard]] = {}
        self._events: dict[str, Event] = {}
        self._places: dict[str, int] = {}
        self._unsure: set[str] = set()
        self._taken_back: set[str] = set()
        self._former_ids: dict[str, str] = {}
        """By new ID, the old one, while neither is known to stand for another product too."""

    def hear(self, event: Event, *, is_sure: bool = True) -> None:
        """Notes an event that the reader got. One that they may not have seen spares them nothing."""
        if event.id in self._events:
            return
        place = self._places[event.id] = len(self._places)
        self._events[event.id] = event
        if not is_sure:
            self._unsure.add(event.id)
        if earlier := event.takes_back:
            self._taken_back.add(earlier)
        self._follow_id(event)
        words: dict[tuple[str, str], list[Word]] = {}
        for word in words_of(event):
            for product_id in (*word.product_ids, *self._id_given_back(event, word)):
                words.setdefault((product_id, word.term), []).append(word)
        for key, of_term in words.items():
            self._by_term.setdefault(key, []).append(_Heard(event, place, of_term))

    def is_taken_back(self, event: Event) -> bool:
        """Whether the reader has heard that it is retracted or superseded."""
        return event.id in self._taken_back

    def is_repeat(self, event: Event) -> bool:
        """Whether the reader has all that the event says from another of Eurex's accounts.

        Each account tells only its own differences. So where one repeats itself, something lay between.
        """
        data = event.data
        if event.type not in _MAY_REPEAT or data.correction or data.resolves:
            return False
        if event.type == "clause.changed" and not edits_only_terms(event):
            return False
        words = words_of(event)
        tellers = [self._teller(event, word) for word in words]
        return bool(words) and all(teller and _account(teller) != _account(event) for teller in tellers)

    def misses(self, event: Event) -> bool:
        """Whether a reader who was spared this event is now left with another value, or with none."""
        for word in words_of(event):
            if self._teller(event, word) is None and self._later(event, word) is None:
                return True
        return False

    def outlasting(self, retraction: Event) -> list[Event]:
        """The events by which a value holds all the same, though the reader hears it retracted."""
        retracted = self._events.get(retraction.data.retracts or "")
        if retracted is None:
            return []
        events = []
        for word in words_of(retracted):
            standing = [heard for heard in self._heard(word) if self._holds(heard.event.id)]
            last = standing[-1] if standing else None
            is_in_force = last is not None and _is_fact(last.event) and last.day <= self._today
            if last and is_in_force and _says(last, word) and _account(last.event) != _account(retracted):
                events.append(last.event)
        return events

    def changed_since(self, event: Event) -> str | None:
        """A sentence with the values that the reader knows to have replaced the event's, if there are any."""
        parts = []
        for word in words_of(event):
            later = self._later(event, word)
            if later and not _says(later, word):
                whose = "" if event.data.product_id else f" of {word.product_ids[0]}"
                value = " or ".join(dict.fromkeys(value or "none" for value in later.values))
                parts.append(f"{field_label(word.field)}{whose} is {value} since {long_date(later.day)}")
        return f"Changed again: {'; '.join(dict.fromkeys(parts))}." if parts else None

    def _id_given_back(self, event: Event, word: Word) -> list[str]:
        """The ID that a product has again, if the word undoes a change of an earlier day, unlike a swap."""
        if word.field != "product_id" or not word.new:
            return []
        day, changes = event.data.effective_date, self._by_term.get((word.new, word.term), ())
        undoes_one = any(word.old in heard.values and heard.day < day for heard in changes)
        return [word.new] if undoes_one else []

    def _follow_id(self, event: Event) -> None:
        product_id, renamed = event.data.product_id, event.data.changes.get("product_id")
        if not product_id or not (renamed or event.type == "product.added"):
            return
        self._former_ids = {new: old for new, old in self._former_ids.items() if old != product_id}
        was_in_use = any(heard_of == product_id for heard_of, _ in self._by_term)
        if renamed and renamed.old and not was_in_use:
            self._former_ids[product_id] = renamed.old

    def _heard(self, word: Word) -> list[_Heard]:
        """Oldest first, with what was said under the product's former ID."""
        ids = {*word.product_ids, *filter(None, map(self._former_ids.get, word.product_ids))}
        of_ids = (self._by_term.get((product_id, word.term), ()) for product_id in ids)
        return sorted((heard for of_id in of_ids for heard in of_id), key=lambda heard: heard.place)

    def _holds(self, event_id: str) -> bool:
        return event_id in self._events and event_id not in self._unsure and event_id not in self._taken_back

    def _teller(self, event: Event, word: Word) -> Event | None:
        """The event that is the reader's last word on the term, if that is this value for this day."""
        heard = self._heard(word)
        if by_the_list := self._told_by_the_list(event, heard):
            return by_the_list
        if not heard or not self._holds(heard[-1].event.id):
            return None
        last, day = heard[-1], event.data.effective_date
        if _account(event) != "list":
            last = _without_adjusted(last)
        if not _says(last, word) or not self._has_the_day(last.event, event):
            return None
        between = (other for other in heard if last.day < other.day <= day)
        if any(not _says(other, word) and not self.is_taken_back(other.event) for other in between):
            return None
        return last.event

    def _has_the_day(self, told: Event, event: Event) -> bool:
        """Whether a reader who has been `told` the one knows from when the other holds."""
        if told.data.undated or event.data.undated:
            return False
        told_day, day = told.data.effective_date, event.data.effective_date
        has_begun = told_day <= self._today
        if "list" in (_account(told), _account(event)):
            return has_begun or told_day <= day
        only_catches_up = has_begun and bool(event.data.told_by)  # The list has borne out the earlier day.
        return day == told_day or only_catches_up

    def _told_by_the_list(self, event: Event, heard: Sequence[_Heard]) -> Event | None:
        """An event of `told_by`, if all of those are still last words and nothing was `heard` after them.

        The list may have put it in its own way: for each member of a group, in pounds, with a short name.
        """
        ids = event.data.told_by
        if not ids or not all(map(self._holds, ids)):
            return None
        tellers = [self._events[event_id] for event_id in ids]
        if not all(self._has_the_day(teller, event) for teller in tellers):
            return None
        terms = {word.term for word in words_of(event)}
        theirs = (word for teller in tellers for word in words_of(teller) if word.term in terms)
        if any(self._heard(word)[-1].event.id not in ids for word in theirs):
            return None
        is_overtaken = bool(heard) and heard[-1].place > max(self._places[event_id] for event_id in ids)
        is_still_to_change = any(other.day > self._today for other in heard if self._holds(other.event.id))
        return None if is_overtaken or is_still_to_change else tellers[0]

    def _later(self, event: Event, word: Word) -> _Heard | None:
        """The reader's latest word that follows the event in time, and is in force."""
        moment = (event.data.effective_date, self._places.get(event.id, len(self._places)))
        standing = (heard for heard in self._heard(word) if self._holds(heard.event.id))
        later = [heard for heard in standing if (heard.day, heard.place) > moment and _is_fact(heard.event)]
        in_force = [heard for heard in later if heard.day <= self._today]
        return max(in_force, key=lambda heard: (heard.day, heard.place), default=None)


def also_announced(notice: Event, change: Event) -> list[Word]:
    """What a change of the rule book says that a corporate action's notice says too, for whatever day."""
    noticed = words_of(notice)

    def is_noticed(word: Word) -> bool:
        of_term = [
            other
            for other in noticed
            if other.term == word.term and not set(other.product_ids).isdisjoint(word.product_ids)
        ]
        return _says(_without_adjusted(_Heard(notice, 0, of_term)), word)

    return list(filter(is_noticed, words_of(change)))


def words_of(event: Event) -> list[Word]:
    """What an event says of terms, as far as its line shows that."""
    data = event.data
    if event.is_corporate_action:
        return [] if data.called_off else list(_of_notice(event))
    if event.type == "clause.changed":
        return [
            Word((product_id,), figure.field, figure.old, figure.new, _column(figure.field, None))
            for figure in data.figures
            if figure.field
            for product_id in products_of(figure, event)
        ]
    if not data.product_id or event.type not in _MAY_REPEAT:
        return []
    of_type = _of_change if event.type == "product.changed" else _of_listing
    return list(of_type(event, data.product_id))


def _of_change(event: Event, product_id: str) -> Iterator[Word]:
    every = event.data.changes
    renamed = every.get("product_id")
    former_id = renamed.old if renamed else None
    ids = (product_id, former_id) if former_id else (product_id,)
    for field, change in distinct_changes(event).items():
        main = _MOVES_WITH.get(field, "")
        moves_with_main = main in every and every[main].new == change.new
        column = main if moves_with_main else _column(field, event.data.table)
        if field == "contract_value" and has_system_size(event.data.values):
            column = "contract_size"
        yield Word(ids[-1:] if field == "product_id" else ids, field, change.old, change.new, column)


def _of_listing(event: Event, product_id: str) -> Iterator[Word]:
    """A row of thresholds or hours comes and goes while its product stays."""
    data = event.data
    is_of_the_list = data.table == PRODUCT_LIST.key
    lists_products = is_of_the_list or data.table in OWN_TABLES
    listing = LISTED if lists_products else f"{LISTED} in {data.table}"
    if event.type == "product.removed":
        yield Word((product_id,), listing, "yes", "no")
        return
    yield Word((product_id,), listing, "no", "yes")
    for field, value in data.first_terms.items():
        if not is_of_the_list or field in MAIN_TERMS:
            yield Word((product_id,), field, None, value, _column(field, data.table))


def _of_notice(event: Event) -> Iterator[Word]:
    data = event.data
    new_ids = {change.old: change.new for change in data.reference_changes if change.field == "product_id"}

    def ids(product_id: str) -> tuple[str, ...]:
        return (product_id, new_ids[product_id]) if product_id in new_ids else (product_id,)

    for change in data.reference_changes:
        whose = (change.old,) if change.field == "product_id" else ids(change.product_id)
        yield Word(whose, change.field, change.old, change.new)
    for size in data.adjustments:
        if size.product_id:
            yield Word(ids(size.product_id), "contract_size", size.old, size.new, is_adjusted=True)
    if standard := data.standard_size:
        for product_id in data.product_ids:
            yield Word(ids(product_id), "contract_size", standard.old, standard.new)


def _column(field: str, table: str | None) -> str | None:
    if table == PRODUCT_LIST.key and field in PRODUCT_LIST.fields:
        return field
    # A list's event can have the rule book's name too, and that does not say of which table.
    column = column_in_list(field, "option_two_thresholds" if table == PRODUCT_LIST.key else table)
    return column.field if column else None


def _account(event: Event) -> str:
    if event.is_corporate_action:
        return "notices"
    return "list" if event.data.table == PRODUCT_LIST.key else "rule book"


def _is_fact(event: Event) -> bool:
    """Whether its values hold from its day. A notice sets nothing, and an undated change has no day."""
    return not event.is_corporate_action and not event.data.undated


def _without_adjusted(heard: _Heard) -> _Heard:
    return heard._replace(words=[word for word in heard.words if not word.is_adjusted])


def _says(heard: _Heard, word: Word) -> bool:
    """Whether it gave the word's new value. Each account has its own form of a company's name."""
    if any(same_value(word.term, value, word.new) for value in heard.values):
        return True
    if word.term != "name":
        return False
    return _is_named(word.new, heard) and not _is_named(word.old, heard)


def _is_named(name: str | None, heard: _Heard) -> bool:
    same, _ = by_name(name or "", {heard.event.id: [value for value in heard.values if value]})
    return bool(same)

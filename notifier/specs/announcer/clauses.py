"""Which of a document's passages are news: its edits of clauses, and its reviews that are about no row.

Clauses are no statements of the ledger. So where rows are held against the timeline, passages are held
against the events themselves.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from notifier.specs.compare.sections import figures, wording_key
from notifier.specs.drafts import Draft
from notifier.specs.events import Event, Figure
from notifier.specs.figures.language import language
from notifier.specs.hashes import claim_hash
from notifier.specs.ledger.statements import AHEAD, Dating

_PASSAGE_KEYS = {
    "basis",
    "section",
    "heading",
    "before",
    "after",
    "product_ids",
    "groups",
    "figures",
    "candidates",
    "product_events",
    "reason",
    "proposal",
}
_OTHER_LANGUAGE = {"de": "en", "en": "de"}


class DecidedFigure(NamedTuple):
    product_id: str
    field: str
    old: str | None
    new: str | None


@dataclass(frozen=True)
class DraftedPassage:
    draft: Draft
    event: Event
    """What the draft would be."""


@dataclass(frozen=True)
class Told:
    """What the log holds."""

    by_earlier_versions: Sequence[Event]
    """The standing passages of the readings that this one replaces."""
    near: Sequence[Event]
    """The standing events with a passage's claim, and those of clauses within a year of one. Oldest first."""
    arrivals: Mapping[str | None, int]
    """Of their documents and of this one, by SHA-256."""
    retracted: Collection[str] = ()
    """The IDs of the product events that this reading takes back."""


@dataclass
class ClauseDifference:
    untold: list[Draft] = field(default_factory=list)
    no_longer_said: list[Event] = field(default_factory=list)
    """What an earlier version of the document said, and this one does not."""
    misdated: list[Event] = field(default_factory=list)
    """Other documents' events for which this one gives the truer day."""
    given_later: list[tuple[Draft, Event]] = field(default_factory=list)
    """Each edit that this document gives a later day than that event did, which may be a postponement."""
    repeated: list[Event] = field(default_factory=list)
    """The edits that are left out because another document has told them."""


def clause_difference(
    passages: Sequence[DraftedPassage], told: Told, dating: Dating, *, is_edition: bool
) -> ClauseDifference:
    """What to tell, retract, ask and remember because of one document's passages."""
    said: dict[object, set[DecidedFigure]] = {}
    for passage in passages:
        said.setdefault(_gist(passage.event), set()).update(_gated_figures(passage.event))
    difference, said_before = ClauseDifference(), set()
    for event in told.by_earlier_versions:
        gist = _gist(event)
        if event.data.basis == "review":
            figures_hold = not any(answer in told.retracted for answer in event.data.product_events)
        else:
            figures_hold = _gated_figures(event) <= said.get(gist, set())
        if gist in said and figures_hold:
            said_before.add(gist)
        else:
            difference.no_longer_said.append(event)

    own_ids = {event.id for event in told.by_earlier_versions}
    # A line that cannot be read comes again with every edition, and is reported once.
    by_others = _ToldByOthers([event for event in told.near if event.id not in own_ids], any_day=is_edition)
    for passage in passages:
        if _gist(passage.event) in said_before:
            continue
        is_clause = passage.event.type == "clause.changed"
        if by_others.take(passage.event):
            is_news = False
        else:
            is_news = not is_clause or _is_news_for_its_day(passage, told, dating, difference)
        if is_news:
            difference.untold.append(passage.draft)
        elif is_clause:
            difference.repeated.append(passage.event)
    return difference


def decided_figures(figures: Sequence[Figure], product_ids: Sequence[str]) -> Iterator[DecidedFigure]:
    """Each of an event's figures that has a field, for each of its products."""
    for figure in figures:
        if figure.field:
            for product_id in figure.products_among(product_ids):
                yield DecidedFigure(product_id, figure.field, figure.old, figure.new)


def _gated_figures(event: Event) -> set[DecidedFigure]:
    """What a clause states with the gate's support, which it can lose. An earlier release had no gate."""
    data = event.data
    if "product_events" not in data.model_fields_set:
        return set()
    return set(decided_figures(data.figures, data.product_ids))


def _signed_claim(event: Event) -> tuple[object, ...]:
    """The hash of a claim, with what it leaves out: a clause's minus signs, and most of many proposals."""
    data = event.data
    if event.proposes_figures:
        return claim_hash(event), *decided_figures(data.figures, data.product_ids)
    texts = (data.before, data.after) if event.type == "clause.changed" else ()
    return claim_hash(event), *(wording_key(text or "") for text in texts)


def _gist(event: Event) -> tuple[object, date | None]:
    """Equal where two versions of a document say the same. Most reviews are the same on any day."""
    has_a_day = event.type == "clause.changed" or event.proposes_figures
    return _signed_claim(event), event.data.effective_date if has_a_day else None


class _ToldByOthers:
    """The events of other documents, to be found by their claim or as a translation."""

    def __init__(self, events: Sequence[Event], *, any_day: bool) -> None:
        self._any_day = any_day
        self._by_day: dict[date, list[Event]] = {}
        for event in events:
            self._by_day.setdefault(event.data.effective_date, []).append(event)
        self._claims = {self._claim(event) for event in events}
        self._translations: dict[date, Counter[object]] = {}

    def take(self, event: Event) -> bool:
        """Whether they tell this too. One event is the translation of only one other."""
        key = _translation_key(event, _language(event))
        if key:
            translations = self._translations_on(event.data.effective_date)
            if translations[key]:
                translations[key] -= 1
                return True
        return self._claim(event) in self._claims

    def _claim(self, event: Event) -> tuple[object, date | None]:
        return _signed_claim(event), None if self._any_day else event.data.effective_date

    def _translations_on(self, day: date) -> Counter[object]:
        if day not in self._translations:
            self._translations[day] = Counter(
                _translation_key(event, _OTHER_LANGUAGE.get(_language(event) or ""))
                for event in self._by_day.get(day, ())
            )
        return self._translations[day]


def _translation_key(event: Event, in_language: str | None) -> tuple[object, ...] | None:
    """What a clause's edit and its translation share: the section and every figure before and after."""
    data = event.data
    if event.type != "clause.changed" or data.section is None or in_language is None:
        return None
    sides = ((bool(text), *figures(text or "")) for text in (data.before, data.after))
    return in_language, data.section, *sides


def _language(event: Event) -> str | None:
    data = event.data
    return language(f"{data.before} {data.after}") or language(data.heading or "")


def _is_news_for_its_day(
    passage: DraftedPassage, told: Told, dating: Dating, difference: ClauseDifference
) -> bool:
    """Whether to tell an edit that may have been told for another day. Notes what follows for that event."""
    draft, day = passage.draft, passage.event.data.effective_date
    retracted = {event.id for event in (*difference.no_longer_said, *difference.misdated)}
    standing = [
        event
        for event in told.near
        if event.type == "clause.changed" and event.id not in retracted
        if abs(event.data.effective_date - day) <= AHEAD
    ]
    other = told_for_another_day(draft, day, standing)
    if other is None:
        return True
    if passage.event.data.basis != "redline" or dating == "none":
        return False  # Its own day says nothing against the other.
    if other.data.basis not in ("redline", "review"):
        difference.misdated.append(other)  # An edition had caught the change first.
        return True
    came_first = told.arrivals[passage.event.data.source.document] < told.arrivals[other.data.source.document]
    if came_first:
        return False  # Read again, the first of two documents does not answer the second.
    if day > other.data.effective_date:
        difference.given_later.append((draft, other))
        return False
    brings_it_forward = dating == "firm"
    if brings_it_forward:
        difference.misdated.append(other)
    return brings_it_forward


def told_for_another_day(draft: Draft, day: date, told: Sequence[Event]) -> Event | None:
    """The nearest of these clause events that has the same edit on another day.

    None also if the edit was undone between the two days: then it is news again.
    """
    of_section = [event for event in told if event.data.section == draft.details.get("section")]
    for event in sorted(of_section, key=lambda event: abs(event.data.effective_date - day)):
        first, last = sorted((day, event.data.effective_date))
        if first != last and same_edit(draft, event):
            between = (other for other in of_section if first <= other.data.effective_date <= last)
            return None if any(_undoes(draft, other) for other in between) else event
    return None


def told_from_others(retracted: Sequence[Event], repeated: Sequence[Event]) -> Iterator[Draft]:
    """For each retracted edit that another document has repeated, a draft that tells it from there."""
    left = list(retracted)
    for event in repeated:
        day = event.data.effective_date
        draft = again(event, day)
        same_claim = next((other for other in left if _signed_claim(other) == _signed_claim(event)), None)
        if replaced := same_claim or told_for_another_day(draft, day, left):
            left.remove(replaced)
            yield draft


def again(event: Event, day: date) -> Draft:
    """The draft of the same clause event or review of figures, for that day."""
    data = event.data
    details = {key: getattr(data, key) for key in data.model_fields_set & _PASSAGE_KEYS}
    about = (data.table, data.product_id, data.name, data.severity)
    return Draft(event.type, None, *about, list(data.notes), details, day, data.source)


def same_edit(draft: Draft, event: Event) -> bool:
    """Whether both have the same words, or the same figures for the same products.

    An edition prints the whole paragraph, and a translation other words.
    """
    data = event.data
    if _texts(draft) == (wording_key(data.before or ""), wording_key(data.after or "")):
        return True
    details = draft.details
    if not details.get("figures") or not data.product_ids or details.get("product_ids") != data.product_ids:
        return False
    drafted = _as_read(details["figures"], details.get("candidates", {}))
    return drafted == _as_read(data.figures, data.candidates)


def _as_read(figures: Sequence[Figure], candidates: Iterable[str]) -> tuple[object, ...]:
    """A clause's old and new values, and their fields whether the gate has supported them or not."""
    fields = {figure.field for figure in figures if figure.field}
    return {(figure.old, figure.new) for figure in figures}, fields.union(candidates)


def _undoes(draft: Draft, event: Event) -> bool:
    return _texts(draft) == (wording_key(event.data.after or ""), wording_key(event.data.before or ""))


def _texts(draft: Draft) -> tuple[str, str]:
    return wording_key(draft.details.get("before", "")), wording_key(draft.details.get("after", ""))

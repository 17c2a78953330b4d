"""Holds one row against one product: a pure function of what is known of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from notifier.specs.events import Event
from notifier.specs.product_list.table import ISIN_FIELDS, PRODUCT_LIST
from notifier.specs.tables import LISTED
from notifier.specs.wording import long_date, source_label
from notifier.use_cases.catalogue import HistoryEntry
from notifier.use_cases.check.headings import ISIN
from notifier.use_cases.check.report import Difference, Evidence, Status
from notifier.use_cases.check.tracks import Track, answers_to
from notifier.use_cases.check.values import Yours

_SIDE_TABLES = ("option_threshold", "option_two_thresholds")
"""A product leaves these and is traded on."""
_OTHER_NAMES = {"min_block_tes": ("min_block",), "min_block": ("min_block_tes",), ISIN: ISIN_FIELDS}
_OTHER_NAMES |= {"contract_value": ("contract_size",)}


@dataclass(frozen=True)
class _Value:
    """What Eurex has in one field from one day on."""

    day: date
    table: str | None
    field: str
    value: str | None
    evidence: Evidence


@dataclass(frozen=True)
class CheckedProduct:
    """All that Eurex says of one product: its steps in each table, and the clauses with its figures."""

    product_id: str | None
    """As the team has it."""
    tracks: Sequence[Track]
    """The annexes' first, the product list's last."""
    clauses: Sequence[Event]
    by_isin: bool = False
    """The team does not know it by its ID."""

    @property
    def name(self) -> str | None:
        steps = (one.step for track in self.tracks for one in (*reversed(track.past), *track.future))
        return next((step.values["name"] for step in steps if "name" in step.values), None)


class RowComparison:
    """How one row of the team's file differs from one product, on the day and later."""

    def __init__(self, product: CheckedProduct, cells: Sequence[Yours], day: date, place: str) -> None:
        self.product, self._day, self._place = product, day, place
        self.compared: set[str] = set()
        """The fields of which Eurex's value is known."""
        ends = self._end()
        differences = [] if ends and ends.status == "gone" else [*self._ids(), *self._cells(cells)]
        self.differences = [
            difference
            for difference in differences
            if not ends or difference.effective_date < ends.effective_date
        ]
        self.differences += filter(None, [ends])

    @property
    def wrong(self) -> int:
        return sum(difference.status in ("wrong", "gone") for difference in self.differences)

    def _end(self) -> Difference | None:
        tracks = [
            track for track in self.product.tracks if track.table not in _SIDE_TABLES
        ] or self.product.tracks
        removals = [track.removal for track in tracks if track.removal]
        if not removals:
            return None
        value = _value(min(removals, key=lambda entry: entry.step.effective_date), LISTED, None)
        is_gone = value.day <= self._day
        stays = [track for track in tracks if is_gone and track.values]
        where = "product list" if stays and stays[0].table == PRODUCT_LIST.key else "rule book"
        remark = f"The {where} still has it." if stays else None
        return replace(self._difference("yes", value, remark), status="gone" if is_gone else "going")

    def _ids(self) -> Iterator[Difference]:
        """The tables can learn of a new ID on different days. It is told once, with the first."""
        if self.product.by_isin:
            return iter(())
        wanted, differences = self.product.product_id or "", []
        for track in self.product.tracks:
            later = [entry for entry in track.future if "product_id" in entry.step.changes]
            values = [_value(entry, "product_id", entry.step.product_id) for entry in later]
            if track.past:
                values.insert(0, _value(track.since("product_id"), "product_id", track.product_id))
            right = next((value for value in values if answers_to(value.value, wanted)), None)
            differences += [
                self._difference(wanted, value, self._early(value, right))
                for value in values
                if value is not right
            ]
        by_id = {
            difference.eurex: difference
            for difference in sorted(differences, key=lambda difference: difference.effective_date)[::-1]
        }
        return (difference for difference in by_id.values() if not answers_to(difference.eurex, wanted))

    def _cells(self, cells: Sequence[Yours]) -> Iterator[Difference]:
        for yours in cells:
            values = self._values(yours)
            if values:
                self.compared.add(yours.field)
            if yours.field == "name":
                values = self._if_eurexs_name(yours, values)
            for at, value in enumerate(values):
                is_new = at == 0 or value.value != values[at - 1].value
                if is_new and not yours.agrees(value.value):
                    right = next((one for one in values[at:] if yours.agrees(one.value)), None)
                    yield self._difference(
                        yours.shown, value, self._early(value, right) or self._remark(yours, value)
                    )

    def _values(self, yours: Yours) -> list[_Value]:
        """The value on the day, and those to come. The annexes come first, then the list and the clauses."""
        names = (yours.field, *_OTHER_NAMES.get(yours.field, ()))
        held = [(track, name) for track in self.product.tracks for name in names if track.holds(name)]
        if yours.field == ISIN:
            held = [one for one in held if _has_had(*one, yours)] or held
        values = _of_track(*held[0]) if held else []
        if not held or held[0][0].table == PRODUCT_LIST.key:
            told = [pair for name in names for pair in self._of_clauses(name)]
            values += [new for _, new in told if not held or new.day > self._day]
            if told and all(value.day > self._day for value in values):
                old, _ = min(told, key=lambda pair: pair[1].day)
                if old.value and old.day <= self._day:
                    values.append(old)
        elif yours.field != "name":
            values += self._list_ahead(held, values)
        values.sort(key=lambda value: value.day)
        standing = [value for value in values if value.day <= self._day]
        return standing[-1:] + values[len(standing) :]

    def _list_ahead(self, held: list[tuple[Track, str]], values: list[_Value]) -> list[_Value]:
        """The annex follows a corporate action by months. The list shows at once that it is outdated."""
        track, name = held[-1]
        if track.table != PRODUCT_LIST.key or name not in track.values or values[0].day > self._day:
            return []
        entry = track.since(name)
        change = entry.step.changes.get(name)
        is_ahead = change and change.old == values[0].value and entry.step.effective_date >= values[0].day
        return [_value(entry, name, track.values[name])] if is_ahead else []

    def _of_clauses(self, name: str) -> Iterator[tuple[_Value, _Value]]:
        """Old and new. The struck figure is known to hold from when its amendment was found."""
        ids = {self.product.product_id, *(track.product_id for track in self.product.tracks)}
        for event in self.product.clauses:
            data = event.data
            for figure in (one for one in data.figures if one.field == name and one.new):
                if not ids.isdisjoint(data.product_ids if figure.product_ids is None else figure.product_ids):
                    new = _Value(data.effective_date, None, name, figure.new, evidence_of(event))
                    known_since = min(event.timestamp.date(), new.day - timedelta(days=1))
                    yield replace(new, day=known_since, value=figure.old), new

    def _if_eurexs_name(self, yours: Yours, values: list[_Value]) -> list[_Value]:
        """Teams shorten names. One is outdated only if it is what Eurex printed."""
        track = next((track for track in self.product.tracks if track.holds("name")), None)
        return values if track and _has_had(track, "name", yours) else []

    def _early(self, value: _Value, right: _Value | None) -> str | None:
        return f"Yours is right from {long_date(right.day)}." if right and right.day > value.day else None

    def _remark(self, yours: Yours, value: _Value) -> str | None:
        if not yours.readings:
            return "Your cell cannot be read as such a value."
        listed = (track for track in self.product.tracks if track.table == PRODUCT_LIST.key != value.table)
        if value.day <= self._day and any(yours.agrees(one.values.get(yours.field, "")) for one in listed):
            return "The product list has your value."
        return None

    def _difference(self, yours: str, value: _Value, remark: str | None) -> Difference:
        status: Status = "wrong" if value.day <= self._day else "will_be_wrong"
        about = (self.product.product_id, value.table, value.field, yours, value.value, value.day)
        return Difference(*about, status, self.product.name, self._place, value.evidence, remark)


def evidence_of(event: Event) -> Evidence:
    source = event.data.source
    return Evidence(source_label(source), source.document, source.url, source.page, event.id)


def _of_track(track: Track, name: str) -> list[_Value]:
    now = [_value(track.since(name), name, track.values[name])] if name in track.values else []
    later = (entry for entry in track.future if entry.step.action != "removed")
    told = (entry for entry in later if name in entry.step.changes or name in entry.step.values)
    return [*now, *(_value(entry, name, entry.step.values.get(name)) for entry in told)]


def _has_had(track: Track, name: str, yours: Yours) -> bool:
    steps = (entry.step for entry in (*track.past, *track.future))
    return any(yours.agrees(values.get(name)) for values in (track.values, *(step.values for step in steps)))


def _value(entry: HistoryEntry, name: str, value: str | None) -> _Value:
    evidence = Evidence(entry.source_label, entry.source.document, entry.source.url)
    return _Value(entry.step.effective_date, entry.step.table, name, value, evidence)

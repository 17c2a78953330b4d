"""Which events a subscriber wants."""

import difflib
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, field_validator

from notifier.errors import InputError
from notifier.specs.events import EVENT_TYPES, SEVERITIES, Event, EventType, Severity
from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES, NAMED_ONLY_FIELDS
from notifier.specs.values import family_members
from notifier.specs.vocabulary.ids import is_isin
from notifier.specs.wording import abbreviated_list

IDENTIFIER = re.compile(r"[A-Z0-9]{1,12}(/[A-Z0-9]{1,4}){0,9}")
_CHOICES: dict[str, Collection[str]] = {"tables": ALL_TABLES, "fields": ALL_LABELS, "types": EVENT_TYPES}


class Filter(BaseModel):
    """Products and groups together are the watch list. All else narrows it. Empty means any."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    products: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    types: tuple[EventType, ...] = ()
    min_severity: Severity = "low"

    @classmethod
    def of(cls, **criteria: Any) -> Self:
        """From what a person typed. Raises `InputError`."""
        try:
            return cls(**criteria)
        except ValidationError as error:
            problem = error.errors()[0]
            raise InputError(f"{problem['loc'][0]}: {problem['msg'].removeprefix('Value error, ')}") from None

    def matches(self, event: Event) -> bool:
        """For an event on its own. A summary may pass in company: see `select`."""
        if event.type == "event.retracted":
            return self._names_watched(event) or self._may_concern(event)
        if event.type == "review.needed":
            wanted = self._has_watch_list or self.wants_type(event)
            return self._names_watched(event) or (wanted and self._may_concern(event))
        return self.wants_type(event) and self.in_scope(event)

    def select(self, events: Sequence[Event], passes: Callable[[Event], bool] | None = None) -> list[Event]:
        """What passes of one ingestion's events. `passes` judges each in place of `matches`.

        A retraction brings its replacement. The summary passes if any of the others is of interest.
        """
        passed = list(filter(passes or self.matches, events))
        ids = {event.id for event in passed} | {event.data.replaced_by for event in passed}
        changes = (event for event in events if event.type != "amendment.published")
        relevant = any(event.id in ids or self.in_scope(event) for event in changes)

        def passes_in_company(event: Event) -> bool:
            return relevant and event.type == "amendment.published" and self.wants_type(event)

        return [event for event in events if event.id in ids or passes_in_company(event)]

    def fails_to_name(self, event: Event) -> bool:
        """Whether the event changes only fields that must be asked for, and the filter asks for none."""
        changed = set(event.data.changes)
        return bool(changed) and changed.issubset(NAMED_ONLY_FIELDS) and changed.isdisjoint(self.fields)

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)

    def describe(self) -> str:
        criteria = self.model_dump(exclude_defaults=True, exclude={"min_severity"})
        parts = [f"{name} {abbreviated_list(values)}" for name, values in criteria.items()]
        if self.min_severity != "low":
            parts.append(f"severity at least {self.min_severity}")
        return "; ".join(parts) or "everything"

    @field_validator("products", "groups", mode="before")
    @classmethod
    def _identifiers(cls, value: Any) -> tuple[str, ...]:
        words = tuple(dict.fromkeys(word.upper() for word in _words(value)))
        if bad := [word for word in words if not IDENTIFIER.fullmatch(word)]:
            raise ValueError(f"{bad[0][:40]!r} is not an ID like AFRG, ROG1/2/4/5 or DE11, nor an ISIN.")
        return words

    @field_validator("tables", "fields", "types", mode="before")
    @classmethod
    def _known(cls, value: Any, info: ValidationInfo) -> tuple[str, ...]:
        return tuple(dict.fromkeys(_one_of(word, _CHOICES[str(info.field_name)]) for word in _words(value)))

    @field_validator("min_severity", mode="before")
    @classmethod
    def _severity(cls, value: Any) -> str:
        return _one_of(str(value), SEVERITIES)

    @property
    def _has_watch_list(self) -> bool:
        return bool(self.products or self.groups)

    @cached_property
    def _watched_ids(self) -> frozenset[str]:
        # Trading hours and clauses name a group where other tables name a product.
        return frozenset((*self.groups, *(i for one in self.products for i in (one, *family_members(one)))))

    def wants_type(self, event: Event) -> bool:
        return not self.types or event.type in self.types

    def _names_watched(self, event: Event) -> bool:
        data = event.data
        if data.truncated and data.isins and any(map(is_isin, self.products)):
            return True  # The watched ISIN may be among those that were cut.
        named = event.product_ids + event.group_ids + data.isins
        return self._has_watch_list and not self._watched_ids.isdisjoint(named)

    def in_scope(self, event: Event) -> bool:
        data = event.data
        if self._has_watch_list and not self._names_watched(event):
            return False
        if self.tables and data.table not in self.tables:
            return False
        if self.fields and not any(field in event.fields for field in self.fields):
            return False
        if self.fails_to_name(event):
            return False
        return SEVERITIES.index(data.severity) >= SEVERITIES.index(self.min_severity)

    def _may_concern(self, event: Event) -> bool:
        """What is unsettled passes unless it is known to be about something else."""
        data = event.data
        if self.tables and data.table and data.table not in self.tables:
            return False
        product_unknown = not event.product_ids or "product_id" in data.candidates
        group_unknown = not event.group_ids or data.candidates.get("group_id") == []
        may_be_in_a_watched_group = bool(self.groups) and group_unknown
        return not self._has_watch_list or product_unknown or may_be_in_a_watched_group


def _words(value: Any) -> list[str]:
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list | tuple | set) or not all(isinstance(item, str) for item in items):
        raise ValueError("must be a list of words.")
    return [word for item in items for word in re.split(r"[\s,;]+", item) if word]


def _one_of(word: str, choices: Iterable[str]) -> str:
    if word.lower() in choices:
        return word.lower()
    near = difflib.get_close_matches(word.lower(), list(choices), 1, 0.5)
    hint = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(choices)}."
    raise ValueError(f"{word[:40]!r} is unknown. {hint}")

"""What each release added to events, and so what a program that was written for one does not get unasked.

A release's `Event` refuses a type, a basis or a kind of proposal that came later, and a webhook's mirror
has no place for a later table. People get everything. `store.programs` applies this to the log.
"""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class Release:
    """A version, with what it was the first to put in events."""

    version: str
    types: tuple[str, ...] = ()
    bases: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    proposals: tuple[str, ...] = ()


RELEASES = (
    Release(
        "0.1",
        types=(
            *("product.added", "product.removed", "product.changed", "product.observed"),
            *("clause.changed", "review.needed", "event.retracted", "amendment.published"),
        ),
        bases=("redline", "stored", "text", "review"),
        tables=(
            *("stock_futures", "stock_options", "option_threshold", "option_two_thresholds", "trading_hours"),
            *("dividend_futures", "allocation_scheme", "total_return_futures", "stock_tracking_futures"),
        ),
    ),
    Release(
        "0.2",
        types=(
            *("amendment.effective", "amendment.confirmed"),
            *("corporate_action.published", "corporate_action.updated"),
        ),
        bases=("list",),
        tables=("product_list",),
        proposals=("reading", "date", "postponement", "withdrawal"),
    ),
    Release("0.3", tables=("contract_terms",)),
)
"""Oldest first. The last is the one being built, and whatever is new is entered there."""

TABLE_OF_CLAUSES = "contract_terms"
"""Earlier releases gave its changes as clauses, and its reviews without a table. Both still arrive."""

FIRST = RELEASES[0].version
_LAST_WITH_UNASKED_TYPES = "0.2"
"""A type of any later release reaches no program that does not name it, however new the program is."""


def latest() -> str:
    return RELEASES[-1].version


def versions() -> list[str]:
    return [release.version for release in RELEASES]


@dataclass(frozen=True)
class Withheld:
    """An event that has any of these does not reach a program, unless its type is in `asked_types`."""

    types: frozenset[str]
    bases: frozenset[str]
    tables: frozenset[str]
    proposals: frozenset[str]
    asked_types: frozenset[str]

    def __bool__(self) -> bool:
        return any((self.types, self.bases, self.tables, self.proposals))

    def in_known_form(self, body: str) -> str:
        """The JSON of an event that is not withheld, without the name of a table that is."""
        if TABLE_OF_CLAUSES not in self.tables:
            return body
        return body.replace(f'"table":"{TABLE_OF_CLAUSES}"', '"table":null')


@dataclass(frozen=True)
class Program:
    """Whatever takes events as JSON: a webhook, a token's requests, a command's `--json`, `notifier.api`."""

    release: str | None = None
    """The version that it was written for. None for the latest."""
    types: Collection[str] = ()
    tables: Collection[str] = ()
    """Both are what it names, in a webhook's filter or in one request."""
    is_webhook: bool = False

    @property
    def withheld(self) -> Withheld:
        """What it does not get.

        Naming a later type asks for those events whole. Naming a later table also asks for the bases and
        proposals of that table's release, which the program has evidently been adapted to.
        """
        later = _after(self.release or latest())
        by_name_only = {type_ for new in (*later, *_after(_LAST_WITH_UNASKED_TYPES)) for type_ in new.types}
        unknown = [new for new in later if set(new.tables).isdisjoint(self.tables)]
        tables = frozenset(table for new in later for table in new.tables if table not in self.tables)
        proposals = frozenset(kind for new in unknown for kind in new.proposals)
        # Version 0.1 skips the key `proposal`, so no kind of it can make that version fail.
        reads_proposals = any(known.proposals for known in RELEASES if known not in later)
        return Withheld(
            types=frozenset(by_name_only.difference(self.types)),
            bases=frozenset(basis for new in unknown for basis in new.bases),
            tables=tables if self.is_webhook else tables & {TABLE_OF_CLAUSES},
            proposals=proposals if reads_proposals else frozenset(),
            asked_types=frozenset(by_name_only.intersection(self.types)),
        )


def is_held_back(release: str, *, is_webhook: bool = False) -> bool:
    """Whether a program of this release gets less than a new one."""
    return Program(release, is_webhook=is_webhook).withheld != Program(is_webhook=is_webhook).withheld


def _after(version: str) -> tuple[Release, ...]:
    """The releases that came after a version. One that is unknown here is later than all of them."""
    if version not in versions():
        return ()
    return RELEASES[versions().index(version) + 1 :]

"""What is known when a document is compared."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from notifier.specs.document import SpecKey
from notifier.specs.history import History, Revision, Spec, in_order, spec_at


@dataclass(frozen=True)
class Edition:
    """One table as a consolidated edition or an import gave it."""

    table: str
    effective_date: date
    complete: bool
    imported: bool = False
    rows: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Needed only of editions later than the document."""


@dataclass(frozen=True)
class Wording:
    section: str
    text: str
    reliable: bool = True
    """False where the marks were lost: the text may hold deleted words."""
    outdated: bool = False
    from_edition: bool = False


@dataclass(frozen=True)
class Situation:
    day: date
    """The document's effective date."""
    today: date
    dated: bool = True
    """False if no date is known, and `day` stands in for one."""
    firm: bool = True
    """The date is from a person, the closing formula or the circular. A header's can be stale."""
    history: History = field(default_factory=dict)
    editions: Sequence[Edition] = ()
    """Oldest first."""
    wordings: Sequence[Wording] = ()
    """Up to `day`, oldest first."""
    lineage: int = 0
    """The document's place in the order of ingestion."""

    def spec(self, key: SpecKey) -> Spec | None:
        return spec_at(self.history.get(key, ()), self.day)

    def later(self, key: SpecKey) -> list[Revision]:
        return in_order(r for r in self.history.get(key, ()) if r.effective_date > self.day)

    def baselines(self, table: str) -> list[Edition]:
        return [e for e in self.editions if e.table == table and e.effective_date <= self.day]

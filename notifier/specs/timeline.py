"""A spec's revisions as the steps that a person would name."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal

from notifier.specs.events import Change
from notifier.specs.history import Fact, Revision, Spec, applied, in_order
from notifier.specs.values import same_value

Action = Literal["baseline", "added", "changed", "removed"]


@dataclass(frozen=True)
class Step:
    effective_date: date
    table: str
    product_id: str | None
    action: Action
    """`baseline` is the first that is known of a product, which may be much older."""
    changes: dict[str, Change]
    values: dict[str, str]
    ingestion: int


def steps(revisions: Iterable[Revision]) -> list[Step]:
    """`revisions` are one product's in one table, under all the IDs that it has had."""
    ordered = in_order(revisions)
    renames = {(r.ingestion, r.renamed_from) for r in ordered if r.renamed_from}
    facts: dict[str, dict[str, Fact]] = {}
    found = []
    for revision in ordered:
        key = revision.key[1]
        before = facts.get(revision.renamed_from or key)
        facts[key] = applied(facts.get(key, {}), revision)
        renamed_away = not revision.listed and (revision.ingestion, key) in renames
        if not renamed_away and (step := _step(revision, Spec(before) if before else None, Spec(facts[key]))):
            found.append(step)
    return found


def _step(revision: Revision, before: Spec | None, after: Spec) -> Step | None:
    changes: dict[str, Change] = {}
    action: Action
    if revision.renamed_from or (before and before.listed and after.listed):
        action, changes = "changed", _changes(revision, before, after)
        if not changes:
            return None
    elif before and before.listed == after.listed:
        return None
    elif after.listed:
        action = "added" if before or after.listing.announced else "baseline"
    else:
        action = "removed"
    table, product_id = revision.key[0], revision.product_id
    return Step(revision.effective_date, table, product_id, action, changes, after.values, revision.ingestion)


def _changes(revision: Revision, before: Spec | None, after: Spec) -> dict[str, Change]:
    changes = {}
    if revision.renamed_from and revision.product_id:
        changes["product_id"] = Change(old=revision.renamed_from, new=revision.product_id)
    known = before.facts if before else {}
    for field in revision.values:
        old, new = known[field].value if field in known else None, after.values.get(field)
        if (field in known or field in revision.announced) and not same_value(field, old, new):
            changes[field] = Change(old=old, new=new)
    return changes

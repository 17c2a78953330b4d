"""The stored rows of the list as the steps of each product, whatever becomes of its ID."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import NamedTuple

from notifier.specs.events import Change
from notifier.specs.product_list.moves import changed_fields
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.timeline import Action, Step


class Issue(NamedTuple):
    """Of one list, the rows that differ from the list before."""

    day: date
    ingestion: int
    rows: Mapping[str, dict[str, str] | None]
    """None for a product that has left."""
    renames: Mapping[str, str]
    fresh: Collection[str]
    """The fields that no earlier list had."""
    is_first: bool


def steps(issues: Iterable[Issue]) -> list[Step]:
    """The steps of all products, oldest first. One that leaves and returns with its ISIN is the same."""
    last: dict[str, Step] = {}
    history: list[Step] = []
    for issue in issues:
        of_issue = _steps(issue, last)
        for former in issue.renames.values():
            last.pop(former, None)
        for step in of_issue:
            last[step.key] = step
        history += of_issue
    return history


def _steps(issue: Issue, last: Mapping[str, Step]) -> list[Step]:
    """One list's steps. `last` is the last step under each ID before it."""
    moved_away = set(issue.renames.values())
    of_issue = []
    for product_id, values in issue.rows.items():
        holder = None if product_id in moved_away else _if_listed(last.get(product_id))
        former_id = issue.renames.get(product_id)
        if holder and (values is None or former_id):
            of_issue.append(_step(issue, product_id, "removed", holder.values, holder.product))
        if values is None:
            continue
        before = _if_listed(last.get(former_id)) if former_id else holder
        if before:
            of_issue.append(_change(issue, product_id, values, before))
        else:
            of_issue.append(_entry(issue, product_id, values, last.get(product_id)))
    return of_issue


def _if_listed(step: Step | None) -> Step | None:
    return step if step and step.action != "removed" else None


def _entry(issue: Issue, product_id: str, values: dict[str, str], earlier: Step | None) -> Step:
    product = f"{product_id} {issue.ingestion}"
    if earlier and earlier.values.get("product_isin") == values.get("product_isin"):
        product = earlier.product
    return _step(issue, product_id, "baseline" if issue.is_first else "added", values, product)


def _change(issue: Issue, product_id: str, values: dict[str, str], before: Step) -> Step:
    step = _step(issue, product_id, "changed", values, before.product)
    if before.key != product_id:
        step.changes["product_id"] = Change(old=before.key, new=product_id)
    for field in changed_fields(before.values, values):
        if field not in issue.fresh:
            step.changes[field] = Change(old=before.values.get(field), new=values.get(field))
    return step


def _step(issue: Issue, product_id: str, action: Action, values: dict[str, str], product: str) -> Step:
    table = PRODUCT_LIST.key
    return Step(issue.day, table, product_id, action, {}, values, issue.ingestion, product_id, product)

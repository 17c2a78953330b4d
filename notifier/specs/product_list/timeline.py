"""The stored rows of the list as the steps of each product, whatever becomes of its ID."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date

from notifier.specs.events import Change
from notifier.specs.product_list.moves import changed
from notifier.specs.product_list.table import PRODUCT_LIST, Values
from notifier.specs.timeline import Action, Step


@dataclass(frozen=True)
class Issue:
    """Of one list, the rows that differ from the list before."""

    day: date
    ingestion: int
    rows: Mapping[str, Values | None]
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
        of_issue = list(_steps(issue, last))
        for former in issue.renames.values():
            last.pop(former, None)
        last |= {step.key: step for step in of_issue}
        history += of_issue
    return history


def _steps(issue: Issue, last: Mapping[str, Step]) -> Iterator[Step]:
    moved_away = set(issue.renames.values())
    concerned = (last.get(product_id) for product_id in (*issue.rows, *moved_away))
    listed = {step.key: step for step in concerned if step and step.action != "removed"}
    for product_id, values in issue.rows.items():
        had_a_holder = product_id in listed and product_id not in moved_away
        is_given_up = values is None or product_id in issue.renames
        if had_a_holder and is_given_up:
            yield replace(
                _step(issue, product_id, "removed", listed[product_id].values),
                product=listed[product_id].product,
            )
        if values is None:
            continue
        former = issue.renames.get(product_id, None if product_id in moved_away else product_id)
        if former in listed:
            yield _change(issue, product_id, values, listed[former])
        else:
            step = _step(issue, product_id, "baseline" if issue.is_first else "added", values)
            returns = product_id in last and last[product_id].values.get("product_isin") == values.get(
                "product_isin"
            )
            yield replace(step, product=last[product_id].product) if returns else step


def _change(issue: Issue, product_id: str, values: Values, before: Step) -> Step:
    changes = {"product_id": Change(old=before.key, new=product_id)} if before.key != product_id else {}
    moves = (move for move in changed(product_id, before.values, values) if move.field not in issue.fresh)
    changes |= {move.field: Change(old=move.old, new=move.new) for move in moves}
    return replace(_step(issue, product_id, "changed", values), changes=changes, product=before.product)


def _step(issue: Issue, product_id: str, action: Action, values: Values) -> Step:
    product = f"{product_id} {issue.ingestion}"
    return Step(
        issue.day,
        PRODUCT_LIST.key,
        product_id,
        action,
        {},
        dict(values),
        issue.ingestion,
        product_id,
        product,
    )

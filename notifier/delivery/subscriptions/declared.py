"""Keeps the stored subscriptions in step with those that the config file declares."""

import logging
import os
from dataclasses import dataclass
from typing import Any

from sqlalchemy import or_
from sqlmodel import Session, col, select

from notifier.context import Context
from notifier.delivery.filters import Filter
from notifier.delivery.subscriptions import inputs, rows
from notifier.errors import InputError
from notifier.settings.delivery import SECRET_FORM, DeclaredSubscription, is_signing_secret
from notifier.specs.releases import FIRST
from notifier.store.events import take_turn
from notifier.store.models.delivery import Subscription

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Wanted:
    entry: DeclaredSubscription
    target: str | None
    secret: str | None
    """Both are None where the variable is not set. The stored one then stays: not every shell has them."""
    columns: dict[str, Any]

    def is_met_by(self, row: Subscription) -> bool:
        same_variables = self.target in (None, row.target) and self.secret in (None, row.secret)
        same_columns = all(getattr(row, column) == value for column, value in self.columns.items())
        return row.status != "undeclared" and same_variables and same_columns


def sync_declared(context: Context) -> None:
    """Writes only if something differs."""
    wanted = _all_wanted(context.settings.subscriptions)
    query = select(Subscription).where(or_(col(Subscription.declared), col(Subscription.name).in_(wanted)))
    with context.database.read() as session:
        stored = {str(row.name): row for row in session.exec(query)}
    if not _dropped(stored, wanted) and all(
        n in stored and w.is_met_by(stored[n]) for n, w in wanted.items()
    ):
        return
    with context.database.write() as session:
        take_turn(session)
        locked = query.order_by(col(Subscription.id)).with_for_update()
        stored = {str(row.name): row for row in session.exec(locked)}
        for row in _dropped(stored, wanted):
            # Not deleted: the file may be another machine's, or the wrong one.
            row.status, row.version = "undeclared", row.version + 1
            log.warning("Subscription %s is no longer in the config file, and gets nothing more.", row.name)
        for name, one in wanted.items():
            if name not in stored or not one.is_met_by(stored[name]):
                _apply(context, session, one, stored.get(name) or _create(context, session, one))


def _dropped(stored: dict[str, Subscription], wanted: dict[str, _Wanted]) -> list[Subscription]:
    gone = (row for name, row in stored.items() if name not in wanted)
    return [row for row in gone if row.status not in ("undeclared", "unsubscribed")]


def _all_wanted(entries: tuple[DeclaredSubscription, ...]) -> dict[str, _Wanted]:
    wanted: dict[str, _Wanted] = {}
    for entry in entries:
        try:
            if (name := inputs.checked_name(entry.name)) in wanted:
                raise InputError("the name is used twice.")
            wanted[name] = _wanted(entry)
        except InputError as error:
            raise _problem(entry, str(error)) from None
    return wanted


def _wanted(entry: DeclaredSubscription) -> _Wanted:
    target = _variable(entry.target_env) if entry.target_env else entry.target
    secret = _variable(entry.secret_env) if entry.secret_env else None
    if secret and not is_signing_secret(secret):
        raise InputError(f"{entry.secret_env} {SECRET_FORM}.")
    criteria = entry.model_dump(include=set(Filter.model_fields))
    if entry.products_file:
        from notifier.delivery.subscriptions.watch_list import read_watch_list

        criteria["products"] = [*entry.products, *read_watch_list(entry.products_file)]
    at, zone = inputs.checked_schedule(entry.channel, entry.digest_at, entry.timezone)
    columns: dict[str, Any] = {"channel": entry.channel, "declared": True, "digest_at": at, "timezone": zone}
    columns["filter"] = Filter.of(**criteria).stored()
    if entry.release:
        columns |= {"release": entry.release, "all_types": entry.release != FIRST}
    elif entry.all_types:  # The line may have stood there for long, so it asks for no later release.
        columns["all_types"] = True
    return _Wanted(
        entry, None if target is None else inputs.checked_target(entry.channel, target), secret, columns
    )


def _create(context: Context, session: Session, wanted: _Wanted) -> Subscription:
    entry = wanted.entry
    if wanted.target is None or (entry.secret_env and wanted.secret is None):
        variable = entry.target_env if wanted.target is None else entry.secret_env
        raise _problem(entry, f"the environment variable {variable} is not set.")
    row = rows.create(session, entry.channel, wanted.target, context.clock())
    row.name, row.declared = entry.name.strip(), True
    if row.secret and not wanted.secret:
        log.warning(
            "Subscription %s has no secret_env. `notifier subscriptions rotate` shows a secret.", row.name
        )
    row.secret = wanted.secret or row.secret
    session.add(row)
    return row


def _apply(context: Context, session: Session, wanted: _Wanted, row: Subscription) -> None:
    now = context.clock()
    if row.channel != wanted.entry.channel:
        raise _problem(wanted.entry, f"a {row.channel} subscription has this name. Choose another.")
    row.sqlmodel_update(wanted.columns | {"version": row.version + 1})
    if row.status == "undeclared":
        rows.activate(session, row, now)
    if wanted.target and wanted.target != row.target:
        rows.retarget(session, row, wanted.target, now)
    if wanted.secret and wanted.secret != row.secret:
        rows.replace_secret(row, wanted.secret, now, context.settings.delivery.secret_overlap_hours)


def _variable(name: str) -> str | None:
    return os.environ.get(name, "").strip() or None


def _problem(entry: DeclaredSubscription, text: str) -> InputError:
    return InputError(f"Subscription {entry.name!r} in the config file: {text}")

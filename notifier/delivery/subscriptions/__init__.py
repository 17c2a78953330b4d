"""What a person can do with a subscription. `key` is its ID or its name."""

import secrets
import time

from sqlalchemy import delete
from sqlmodel import Session, col, select

from notifier.channels.channel import Recipient
from notifier.channels.content import ServiceMessage
from notifier.channels.errors import SendError
from notifier.channels.registry import channel_named
from notifier.context import Context
from notifier.delivery import alerts
from notifier.delivery.filters import Filter
from notifier.delivery.outcome import SendOutcome
from notifier.delivery.subscriptions import inputs, rows
from notifier.delivery.subscriptions.rows import Added, Subscriber, view
from notifier.errors import ConflictError, InputError, NotFoundError
from notifier.specs import releases
from notifier.store import told
from notifier.store.events import take_turn
from notifier.store.models.delivery import Attempt, Delivery, Subscription


def add(
    context: Context,
    channel: str,
    target: str,
    *,
    name: str | None = None,
    filter: Filter | None = None,
    digest_at: str | None = None,
    timezone: str | None = None,
    added_by: str | None = None,
) -> Added:
    """The subscriber gets the events from now on.

    `added_by` is the release of the program that adds it. Its webhook is held back if that program is.
    """
    target = inputs.checked_target(channel, target)
    schedule = inputs.checked_schedule(channel, digest_at, timezone)
    inputs.check_address(context.settings, target)
    with context.database.write() as session:
        take_turn(session)
        row = rows.create(session, channel, target, context.clock())
        row.digest_at, row.timezone = schedule
        row.filter = (filter or Filter()).stored()
        if added_by and releases.is_held_back(added_by):
            row.release, row.all_types = added_by, added_by != releases.FIRST
        _rename(session, row, name)
        session.add(row)
    return Added(view(row, context.settings), row.secret)


def list_all(context: Context) -> list[Subscriber]:
    query = select(Subscription).order_by(col(Subscription.created_at), col(Subscription.id))
    with context.database.read() as session:
        return [view(row, context.settings) for row in session.exec(query)]


def get(context: Context, key: str) -> Subscriber:
    with context.database.read() as session:
        return view(rows.find(session, key), context.settings)


def edit(
    context: Context,
    key: str,
    *,
    target: str | None = None,
    name: str | None = None,
    filter: Filter | None = None,
    digest_at: str | None = None,
    timezone: str | None = None,
    all_types: bool | None = None,
    release: str | None = None,
) -> Subscriber:
    """None leaves a part as it is, and an empty name removes the name. What is queued stays queued.

    `release` is the version whose events a webhook is to get, and `all_types` asks for the latest.
    """
    if release is not None and all_types is not None:
        raise InputError("release: give either that or all_types, which stands for the latest.")
    if release is not None and release not in releases.versions():
        raise InputError(f"release: choose from {', '.join(releases.versions())}.")
    if target is not None:
        target = inputs.checked_target(get(context, key).channel, target)
        inputs.check_address(context.settings, target)
    with rows.changing(context, key) as (session, row):
        _refuse_declared(row)
        _rename(session, row, name)
        schedule = (digest_at or row.digest_at, timezone or row.timezone)
        row.digest_at, row.timezone = inputs.checked_schedule(row.channel, *schedule)
        if filter is not None:
            row.filter = filter.stored()
        if all_types is not None:
            row.all_types, row.release = all_types, releases.latest()
        if release is not None:
            if not channel_named(row.channel).is_for_programs:
                raise InputError("release: only a webhook has one. People get every kind of event.")
            row.release, row.all_types = release, release != releases.FIRST
        if target not in (None, row.target):
            rows.retarget(session, row, str(target), context.clock())
    return view(row, context.settings)


def pause(context: Context, key: str) -> Subscriber:
    """Events are kept, and sent on resuming."""
    with rows.changing(context, key) as (_, row):
        if row.status not in ("active", "paused"):
            raise ConflictError(f"Subscription {key} is {row.status}, so nothing is sent to it anyway.")
        row.status = "paused"
    return view(row, context.settings)


def resume(context: Context, key: str) -> Subscriber:
    """Also enables a disabled subscriber, and ends a failing one's wait for its next attempt."""
    with rows.changing(context, key) as (session, row):
        if row.status == "undeclared":
            raise ConflictError(f"Subscription {key} is no longer in the config file. Put it back there.")
        if row.status == "unsubscribed":
            rows.start_digests(session, row, context.clock())
        rows.activate(session, row, context.clock())
    return view(row, context.settings)


def remove(context: Context, key: str) -> Subscriber:
    """With its queue and its attempts."""
    with rows.changing(context, key) as (session, row):
        if row.status != "undeclared":
            _refuse_declared(row)
        message = f"The failing subscription {row.name or row.id} has been removed."
        alerts.note(session, rows.alert_key(row), "cleared", message, context.clock())
        session.connection().execute(delete(Attempt).where(col(Attempt.subscription) == row.id))
        session.connection().execute(delete(Delivery).where(col(Delivery.subscription) == row.id))
        told.forget(session, row.id)
        session.delete(row)
    return view(row, context.settings)


def rotate(context: Context, key: str, *, overlap: bool = True) -> Added:
    """Gives a webhook a new secret. With `overlap`, the old one signs beside it for a while."""
    with rows.changing(context, key) as (_, row):
        if not channel_named(row.channel).signs:
            raise ConflictError(f"Subscription {key} is no webhook, and has no signing secret.")
        if any(d.name == row.name and d.secret_env for d in context.settings.subscriptions):
            raise ConflictError(f"Subscription {key} takes its secret from the environment. Change it there.")
        hours = context.settings.delivery.secret_overlap_hours if overlap else 0
        rows.replace_secret(row, rows.new_secret(), context.clock(), hours)
    return Added(view(row, context.settings), row.secret)


def send_test(context: Context, key: str) -> None:
    """Sends a test message now, past the queue, and logs the attempt. Raises `SendError`."""
    from notifier.channels.senders import Senders

    with context.database.read() as session:
        row = rows.find(session, key)
    now, started = context.clock(), time.monotonic()
    text = f"This is a test of subscription {row.name or row.id}. It reports no change."
    title = "Test from the Eurex specification notifier"
    notice = ServiceMessage(
        f"test_{secrets.token_hex(12)}", "subscription.test", now, title, text, {"subscription": row.id}
    )
    error = None
    with Senders(context.settings, context.clock) as senders:
        try:
            senders.of(row.channel).send_notice(Recipient(row.target, rows.signing_secrets(row, now)), notice)
        except SendError as failure:
            error = failure
    with context.database.write() as session:
        outcome = SendOutcome(now, time.monotonic() - started, error)
        session.add(Attempt(**outcome.attempt(rows.find(session, row.id, lock=True).id)))
    if error:
        raise error


def by_unsubscribe_token(context: Context, token: str) -> Subscriber:
    """Changes nothing: mail scanners follow links."""
    query = select(Subscription).where(Subscription.unsubscribe_token == token)
    with context.database.read() as session:
        row = session.exec(query).first() if token.isprintable() else None
    if row is None:
        raise NotFoundError("This unsubscribe link is not valid, or its subscription has been removed.")
    return view(row, context.settings)


def unsubscribe(context: Context, token: str) -> Subscriber:
    """The row stays, so that the config file does not bring the subscription back."""
    with rows.changing(context, by_unsubscribe_token(context, token).id) as (session, row):
        message = f"The reader of the failing subscription {row.name or row.id} has unsubscribed."
        alerts.note(session, rows.alert_key(row), "cleared", message, context.clock())
        row.status = "unsubscribed"
        rows.forget_failures(row)
    return view(row, context.settings)


def _rename(session: Session, row: Subscription, name: str | None) -> None:
    if name is None:
        return
    checked = inputs.checked_name(name) if name else None
    others = select(Subscription.id).where(Subscription.name == checked, Subscription.id != row.id)
    if checked and session.exec(others).first():
        raise ConflictError(f"name: there is already a subscription named {checked!r}.")
    row.name = checked


def _refuse_declared(row: Subscription) -> None:
    if row.declared:
        raise ConflictError(f"Subscription {row.name} comes from the config file. Change it there.")

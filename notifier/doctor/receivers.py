"""Checks of everyone who is to be told something. Nobody is sent a message."""

from collections.abc import Callable, Iterator
from functools import partial
from tempfile import TemporaryDirectory

from notifier.channels.registry import all_channels
from notifier.context import Context
from notifier.delivery import subscriptions
from notifier.delivery.probe import probe_operator, probe_server, probe_subscriber
from notifier.delivery.subscriptions.declared import sync_declared
from notifier.delivery.subscriptions.rows import Subscriber
from notifier.errors import NotifierError
from notifier.settings import Settings
from notifier.sources.checking import Finding, sentence
from notifier.store.database import Database


def check_servers(settings: Settings) -> Iterator[Finding]:
    for name, channel in all_channels().items():
        if (server := channel.server) is None:
            continue
        if host := server.host(settings):
            advice = f"Check the {server.section} settings."
            yield _probed(server.label, host, partial(probe_server, settings, name), advice)
        else:
            yield Finding(server.label, "note", "None is set, so no digests can be sent.")


def check_operator(settings: Settings) -> Finding:
    channel = settings.operator.channel
    if channel is None:
        detail = "None is set, so a failing service says so only in its log."
        return Finding("Operator channel", "note", detail, "Set operator.channel and operator.target.")
    return _probed("Operator channel", channel, lambda: probe_operator(settings), "Check operator.target.")


def check_subscribers(settings: Settings, *, stored: bool) -> Iterator[Finding]:
    """A finding for each subscriber of the config file, and with `stored` of the database."""
    findings = _all(settings, stored)
    if first := next(findings, None):
        yield first
        yield from findings
    else:
        advice = "Add one with `notifier subscriptions add`."
        yield Finding("Subscribers", "note", "None was found, so nobody is alerted.", advice)


def _all(settings: Settings, stored: bool) -> Iterator[Finding]:
    disabled: set[str | None] = set()
    if stored:
        with Database(settings.database_url) as database:
            context = Context(settings, database)
            for subscriber in subscriptions.list_all(context):
                is_checked_from_file = subscriber.declared and bool(settings.subscriptions)
                if subscriber.status == "disabled":
                    disabled.add(subscriber.name)
                if subscriber.status == "disabled" or not is_checked_from_file:
                    yield _check(context, subscriber)
    if settings.subscriptions:
        yield from _declared(settings, disabled)


def _declared(settings: Settings, checked: set[str | None]) -> Iterator[Finding]:
    """Findings on the config file's subscribers, set up in a scratch database to spare the real one."""
    with TemporaryDirectory() as folder, Database.open(f"sqlite:///{folder}/scratch.db") as database:
        context = Context(settings, database)
        try:
            sync_declared(context)
        except NotifierError as error:
            yield Finding("Subscribers", "failed", sentence(error), "Correct that, then run this again.")
            return
        for subscriber in subscriptions.list_all(context):
            if subscriber.name not in checked:
                yield _check(context, subscriber)


def _check(context: Context, subscriber: Subscriber) -> Finding:
    if subscriber.status in ("undeclared", "unsubscribed"):
        return Finding("Subscriber", "note", f"{subscriber.label} is {subscriber.status}, and gets nothing.")
    if subscriber.warning:
        return Finding("Subscriber", "failed", subscriber.label, subscriber.warning)
    finding = _probed("Subscriber", subscriber.label, lambda: probe_subscriber(context, subscriber), None)
    if finding.status == "ok" and (subscriber.status == "paused" or subscriber.failing_since):
        trouble = "is paused" if subscriber.status == "paused" else f"fails with {subscriber.last_error}"
        advice = f"When it is ready, run `notifier subscriptions resume {subscriber.id}`."
        return Finding("Subscriber", "warning", f"{subscriber.label} answers, but {trouble}.", advice)
    return finding


def _probed(check: str, label: str, probe: Callable[[], None], advice: str | None) -> Finding:
    try:
        probe()
    except NotifierError as error:
        return Finding(check, "failed", f"{label}: {str(error).rstrip('.')}.", advice)
    return Finding(check, "ok", f"{label} answers.")

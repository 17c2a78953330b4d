"""Checks that a channel can be reached, without sending anyone a message."""

from notifier.channels.email import smtp
from notifier.channels.errors import SendError
from notifier.channels.hub import Channels
from notifier.context import Context
from notifier.delivery.subscriptions import Subscriber
from notifier.delivery.subscriptions.rows import find
from notifier.errors import NotifierError
from notifier.settings import Settings


def probe_smtp(settings: Settings) -> None:
    """Connects, encrypts and logs in."""
    with smtp.connected(settings):
        pass


def probe_operator(settings: Settings) -> None:
    operator = settings.operator
    if operator.channel and operator.target:
        with Channels(settings, guarded=False) as channels:
            channels.probe(operator.channel, operator.target.get_secret_value())


def probe_subscriber(context: Context, subscription: Subscriber) -> None:
    with context.database.read() as session:
        row = find(session, subscription.id)
    try:
        with Channels(context.settings, context.clock) as channels:
            channels.probe(row.channel, row.target)
    except SendError as error:
        change = "the config file" if row.declared else f"`notifier subscriptions edit {row.id} --target …`"
        raise NotifierError(f"{error}. If the target is wrong, change it with {change}.") from error
    if row.status == "disabled":
        raise NotifierError(
            f"It is disabled ({row.last_error}). Run `notifier subscriptions resume {row.id}`."
        )

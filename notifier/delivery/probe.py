"""Checks that a channel can be reached, without sending anyone a message."""

from notifier.channels.errors import SendError
from notifier.channels.senders import Senders
from notifier.context import Context
from notifier.delivery.subscriptions.rows import Subscriber, find
from notifier.errors import NotifierError
from notifier.settings import Settings


def probe_server(settings: Settings, channel: str) -> None:
    with Senders(settings, guarded=False) as senders:
        senders.of(channel).probe_server()


def probe_operator(settings: Settings) -> None:
    operator = settings.operator
    if operator.channel and operator.target:
        with Senders(settings, guarded=False) as senders:
            senders.of(operator.channel).probe(operator.target.get_secret_value())


def probe_subscriber(context: Context, subscription: Subscriber) -> None:
    with context.database.read() as session:
        row = find(session, subscription.id)
    try:
        with Senders(context.settings, context.clock) as senders:
            senders.of(row.channel).probe(row.target)
    except SendError as error:
        change = "the config file" if row.declared else f"`notifier subscriptions edit {row.id} --target …`"
        raise NotifierError(f"{error}. If the target is wrong, change it with {change}.") from error
    if row.status == "disabled":
        raise NotifierError(
            f"It is disabled ({row.last_error}). Run `notifier subscriptions resume {row.id}`."
        )

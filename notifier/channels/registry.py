"""The channels that there are. A package is loaded when it is first asked for."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, Any

from notifier.channel_names import CHANNEL_NAMES
from notifier.channels.channel import Cadence, Channel, Sender

if TYPE_CHECKING:
    from notifier.settings import Settings
    from notifier.settings.loading import Mistake


def channel_named(name: str) -> Channel:
    found: Channel = import_module(f"{__package__}.{name}").CHANNEL
    return found


def sender_class(name: str) -> type[Sender[Any]]:
    found: type[Sender[Any]] = import_module(f"{__package__}.{name}.sender").SENDER
    return found


def all_channels() -> dict[str, Channel]:
    return {name: channel_named(name) for name in CHANNEL_NAMES}


def names_with(cadence: Cadence) -> list[str]:
    return [name for name in CHANNEL_NAMES if channel_named(name).cadence == cadence]


def mistakes_in(settings: "Settings") -> Iterator["Mistake"]:
    """What the settings ask of a channel that it cannot do."""
    operator = settings.operator
    if operator.channel and operator.target is not None:
        channel, target = channel_named(operator.channel), operator.target.get_secret_value()
        if not channel.is_of_kind(target):
            yield ("operator",), f"target: {channel.target_problem(target)}"
    for index, subscription in enumerate(settings.subscriptions):
        if subscription.secret_env and not channel_named(subscription.channel).signs:
            yield ("subscriptions", index), "only webhooks have a secret_env"

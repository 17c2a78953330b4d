"""The names of the channels, which the settings know too."""

from typing import TYPE_CHECKING, Literal

CHANNEL_NAMES = (
    "webhook",
    "slack",
    "email",
    "teams",
)
"""Each is a package in `notifier.channels`. It has `CHANNEL`, and its module `sender` has `SENDER`."""

if TYPE_CHECKING:
    ChannelName = str
else:
    ChannelName = Literal[CHANNEL_NAMES]


def names_in_words(conjunction: str = "or") -> str:
    return f"{', '.join(CHANNEL_NAMES[:-1])} {conjunction} {CHANNEL_NAMES[-1]}"

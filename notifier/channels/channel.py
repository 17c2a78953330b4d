"""What a channel is. Its description is cheap to import, and its sender is loaded only to send."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

if TYPE_CHECKING:
    from notifier.channels.content import ServiceMessage
    from notifier.channels.posting import Poster
    from notifier.settings import Settings

Cadence = Literal["event", "amendment", "day"]
"""What one message is for. A sender is accordingly given an `EventBody`, a `Bulletin` or a `Digest`."""
Progress = dict[str, Any]
"""How far a delivery of several messages has come. It is stored as JSON between them."""
Content = TypeVar("Content")


@dataclass(frozen=True)
class Server:
    """One of the operator's own, through which all of a channel's messages go."""

    label: str
    section: str
    """Of the settings. It is the key of the server's alert too."""
    host: Callable[["Settings"], str | None]


@dataclass(frozen=True)
class Channel:
    label: str
    cadence: Cadence
    target_kind: str
    """Such as "a mail address"."""
    target_problem: Callable[[str], str | None]
    """What to give in place of a malformed target. It never repeats the target, which can be a secret."""
    is_of_kind: Callable[[str], bool] = lambda target: target.lower().startswith(("https://", "http://"))
    """All that is asked of the operator's target at start: an odd one must not stop the service."""
    secret_path: bool = False
    """The whole path of a target's URL is masked."""
    signs: bool = False
    """Each subscription has a signing secret."""
    missing_setting: Callable[["Settings", str], str | None] = lambda settings, target: None
    server: Server | None = None

    @property
    def is_for_programs(self) -> bool:
        """It sends each event as JSON."""
        return self.cadence == "event"


@dataclass(frozen=True)
class Recipient:
    target: str = field(repr=False)
    secrets: Sequence[str] = field(default=(), repr=False)


@dataclass(frozen=True)
class Receipt:
    status: int | None
    progress: Progress | None = None
    """More messages follow: call again with this."""
    doubt: str | None = None
    """Why it is not sure that the message arrived, though it is not to be sent again."""
    lines_shown: int | None = None
    """Of a bulletin whose last message is out, how many lines there was room for."""


class Sender(ABC, Generic[Content]):
    """Threads share one. Whatever is not accepted raises `SendError`."""

    def __init__(self, settings: "Settings", poster: "Poster") -> None:
        self.settings = settings
        self.poster = poster

    @abstractmethod
    def send(self, to: Recipient, content: Content, progress: Progress | None = None) -> Receipt:
        """Renders and sends one message."""

    @abstractmethod
    def send_notice(self, to: Recipient, notice: "ServiceMessage") -> None: ...

    def probe(self, target: str) -> None:
        """Checks the target, and nobody gets a message."""
        self.poster.reach(target)

    @property
    def pause_seconds(self) -> float:
        """The least time between two messages to one target."""
        return 0

    def probe_server(self) -> None:
        """Only for a channel that has a `server`."""
        raise NotImplementedError

    def preview(self, content: Content) -> str:
        """As HTML. Only for a daily channel."""
        raise NotImplementedError

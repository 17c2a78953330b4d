"""Whether a card that was never seen is news, or an old item that has slid into the listing."""

from dataclasses import dataclass
from datetime import date, timedelta

from notifier.eurex.listing import Card
from notifier.eurex.numbers import Number


@dataclass(frozen=True)
class HeldBefore:
    """What the listing held before this poll. The clock is no guide: after downtime, news is old."""

    began_with: date
    """The newest release date at the first poll."""
    newest: date
    highest: Number | None
    margin: timedelta
    """So long before the newest card, one that appears late can still have been released."""

    def is_news(self, card: Card, *, on_top: bool) -> bool:
        """`on_top`: no known card stands above it."""
        if card.number and self.highest and card.number > self.highest:
            return True
        return card.released >= self.newest - self.margin and (on_top or card.released > self.began_with)

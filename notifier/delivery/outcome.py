"""How one attempt went."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from notifier.channels.errors import SendError


@dataclass(frozen=True)
class Outcome:
    at: datetime
    seconds: float
    error: SendError | None
    status: int | None = None
    """Of a success."""

    def attempt(self, subscription: str, delivery: int | None = None) -> dict[str, Any]:
        """Its columns in the log of attempts."""
        return {
            "subscription": subscription,
            "delivery": delivery,
            "at": self.at,
            "milliseconds": round(self.seconds * 1000),
            "status": self.error.status if self.error else self.status,
            "error": str(self.error) if self.error else None,
        }

"""How one attempt went."""

import logging
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from notifier.channels.errors import SendError
from notifier.errors import NotifierError

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SendOutcome:
    at: datetime
    seconds: float
    error: SendError | None
    status: int | None = None
    """Of a success."""
    doubt: str | None = None
    """Why it is not sure that what counts as sent has arrived."""

    def attempt(self, subscription: str, delivery: int | None = None) -> dict[str, Any]:
        """Its columns in the log of attempts."""
        return {
            "subscription": subscription,
            "delivery": delivery,
            "at": self.at,
            "milliseconds": round(self.seconds * 1000),
            "status": self.error.status if self.error else self.status,
            "error": str(self.error) if self.error else self.doubt,
        }


def as_send_error(failure: Exception) -> SendError:
    """Any failure as a `SendError`. Even a fault of ours costs only the one message, which is tried again."""
    if isinstance(failure, NotifierError):
        return failure if isinstance(failure, SendError) else SendError(str(failure))
    log.error("A message could not be sent through a fault of this program.", exc_info=failure)
    return SendError(f"a fault of this program ({type(failure).__name__}); see the log", refused=True)

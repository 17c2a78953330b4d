"""The daily digest: what goes into it, and when it is sent."""

from notifier.delivery.digest.sending import Sent, preview, send_due, send_now

__all__ = ["Sent", "preview", "send_due", "send_now"]

"""All outgoing HTTP: a deadline on the whole request, a size cap, no redirects and an address guard."""

from notifier.outbound.client import HttpClient, Response
from notifier.outbound.errors import AddressRefused, HttpError, TooLarge

__all__ = ["AddressRefused", "HttpClient", "HttpError", "Response", "TooLarge"]

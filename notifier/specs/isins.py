"""See `vocabulary.ids`."""

from notifier.specs.vocabulary.ids import is_isin

__all__ = ["is_isin"]

"""See `vocabulary.ids`."""

from notifier.specs.vocabulary.ids import isins_in_text

__all__ = ["isins_in_text"]

"""What is watched on Eurex's site. Each source is one module, named in `registry`."""

from notifier.sources.amendments.backfill import backfill
from notifier.sources.engine.run import PollResult
from notifier.sources.polling import poll

__all__ = ["PollResult", "backfill", "poll"]

"""What is watched on Eurex's site.

`polling.poll` gives a turn to each entry of `registry`: `amendments` (the circulars and the rules page),
`product_list` and `corporate_actions`. Each fetches what is new and hands it to `notifier.ingest`.
They share the `engine`, and `checking` for `notifier doctor`. `overview` tells how each is doing.
"""

from notifier.sources.amendments.backfill import backfill
from notifier.sources.engine.run import PollResult
from notifier.sources.polling import poll

__all__ = ["PollResult", "backfill", "poll"]

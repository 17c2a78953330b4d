"""Commands that go to the Eurex site: poll, backfill and doctor."""

from collections import Counter
from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, date_option, open_context
from notifier.cli.output import print_json, progress, say

if TYPE_CHECKING:
    from notifier.poll import PollResult

app = typer.Typer()


@app.command()
def poll(as_json: JsonFlag = False) -> None:
    """Look at Eurex once, and queue the deliveries of whatever is new."""
    import notifier.poll
    from notifier.cli.event_output import print_events

    with open_context() as context, progress("Polling Eurex") as step:
        result = notifier.poll.poll(context, progress=step)
    if result.skipped:
        say("Another process is polling this database, so nothing was done.", stderr=True)
    elif result.events or not result.failures:
        print_events(result.events, as_json, nothing="Nothing new.")
    _exit(result, "The next poll tries again.")


@app.command()
def backfill(
    since: Annotated[date, date_option("--since", "The first release date to load.")],
    as_json: JsonFlag = False,
) -> None:
    """Load past amendments into the history, alerting nobody. Run it again to resume."""
    import notifier.poll
    from notifier.specs.wording import counts_text

    with open_context() as context, progress("Loading history") as step:
        result = notifier.poll.backfill(context, since, progress=step)
    if as_json:
        for event in result.events:
            print_json(event.to_json())
    elif result.events:
        counts: Counter[str] = Counter(event.type for event in result.events)
        amendments = counts.pop("amendment.published", 0)
        say(f"Amendments loaded: {amendments} ({counts_text(counts)}). `notifier events` lists them.")
    elif not result.failures:
        say(f"Nothing since {since} was left to load.")
    _exit(result, "Run the same command again to fetch what is missing.")


def _exit(result: "PollResult", advice: str) -> None:
    if result.failures:
        say(f"Failures: {len(result.failures)}, as logged above. {advice}", stderr=True)
        raise typer.Exit(1)

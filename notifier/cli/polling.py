"""Commands that go to the Eurex site: poll, backfill and doctor."""

from collections import Counter
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, date_option, open_context, options, settings, warning_mirrors
from notifier.cli.output import print_json, print_table, progress, say

if TYPE_CHECKING:
    from notifier.sources import PollResult
    from notifier.sources.checking import Finding

app = typer.Typer()
_STATUS_STYLES = {"ok": "green", "note": "dim", "warning": "yellow", "failed": "bold red"}


@app.command()
def poll(
    everything: Annotated[bool, typer.Option("--all", help="Look at every source now, due or not.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Look at Eurex once, and queue the deliveries of whatever is new."""
    import notifier.sources
    from notifier.cli.event_output import print_events
    from notifier.delivery import reminders

    with open_context(unattended=True) as context, warning_mirrors(context, as_json):
        with progress("Polling Eurex") as step:
            result = notifier.sources.poll(context, everything=everything, progress=step)
            events = [] if result.skipped else [*result.events, *reminders.log_due(context)]
        if result.skipped:
            say("Another process is polling this database, so nothing was done.", stderr=True)
        elif events or not result.failures:
            print_events(context, events, as_json, nothing="Nothing new.")
    _exit(result, "The next poll tries again.")


@app.command()
def backfill(
    since: Annotated[date, date_option("--since", "The first release date to load.")],
    as_json: JsonFlag = False,
) -> None:
    """Load past amendments into the history, alerting nobody. Run it again to resume."""
    import notifier.sources
    from notifier.cli.event_output import print_events
    from notifier.specs.wording import counts_text

    with open_context() as context, warning_mirrors(context, as_json):
        with progress("Loading history") as step:
            result = notifier.sources.backfill(context, since, progress=step)
        if as_json:
            print_events(context, result.events, as_json)
        elif result.events:
            counts: Counter[str] = Counter(event.type for event in result.events)
            amendments = counts.pop("amendment.published", 0)
            say(f"Amendments loaded: {amendments} ({counts_text(counts)}). `notifier events` lists them.")
        elif not result.failures:
            say(f"Nothing since {since} was left to load.")
    _exit(result, "Run the same command again to fetch what is missing.")


@app.command()
def doctor(
    save: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="Keep the pages and PDFs here, for a bug report."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check settings, database, subscribers and the Eurex site. Nothing is stored, and nobody is alerted."""
    from notifier.doctor.examine import examine
    from notifier.doctor.machine import check_settings

    loaded = settings()
    with progress("Checking") as step:
        findings = [check_settings(options.config), *examine(loaded, save, step)]
    for finding in findings:
        print_json(asdict(finding)) if as_json else _print_finding(finding)
    failed = sum(finding.status == "failed" for finding in findings)
    if not as_json:
        say(f"\nChecks that failed: {failed}." if failed else "\nNothing failed. `notifier run` can start.")
    raise typer.Exit(1 if failed else 0)


def _print_finding(finding: "Finding") -> None:
    say(
        (f"{finding.status:8}", _STATUS_STYLES[finding.status]),
        (f"{finding.check}: ", "bold"),
        finding.detail,
    )
    if finding.tables:
        counts = ([one.table, *map(str, (one.read, one.unclear, one.unread))] for one in finding.tables)
        print_table(("", "Table", "Rows read", "Unclear", "Unread"), ([" " * 5, *row] for row in counts))
    for line in (*finding.unread, *filter(None, [finding.advice])):
        say(" " * 8, line)


def _exit(result: "PollResult", advice: str) -> None:
    if result.failures:
        say(f"Failures: {len(result.failures)}, as logged above. {advice}", stderr=True)
        raise typer.Exit(1)

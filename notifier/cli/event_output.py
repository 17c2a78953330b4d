"""Events on the terminal."""

from collections.abc import Iterable
from itertools import groupby

from notifier.cli.output import Cell, print_json, print_table, say
from notifier.specs import wording
from notifier.specs.events import Event

_SEVERITY_STYLES = {"high": "bold red", "medium": "yellow", "low": "dim"}


def print_events(events: Iterable[Event], as_json: bool = False, *, nothing: str = "No events.") -> None:
    if as_json:
        for event in events:
            print_json(event.to_json())
        return
    groups = [list(group) for _, group in groupby(events, _title)]
    for group in groups:
        _print_group(group)
    if not groups:
        say(nothing)


def _title(event: Event) -> str:
    data = event.data
    return f"{wording.source_label(data.source)}, effective {wording.long_date(data.effective_date)}"


def _print_group(events: list[Event]) -> None:
    say((_title(events[0]), "bold"))
    if changes := [event for event in events if event.type != "amendment.published"]:
        print_table(("Severity", "Table", "Change"), map(_row, changes))
    for event in events:
        if event.type == "amendment.published":
            checks = map(wording.check_text, event.data.checks)
            say("\n".join(filter(None, (wording.detail(event), *checks, *event.data.notes, event.data.link))))
    say()


def _row(event: Event) -> list[Cell]:
    data = event.data
    lines = [wording.describe(event), *(f"  {note}" for note in data.notes)]
    if event.type == "review.needed":
        lines.append(f"  Review {event.id}")
    return [(data.severity, _SEVERITY_STYLES[data.severity]), data.table or "", "\n".join(lines)]

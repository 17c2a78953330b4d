"""Events on the terminal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from notifier.cli.output import Cell, print_json, print_table, say
from notifier.context import Context
from notifier.specs import wording
from notifier.specs.events import Event
from notifier.specs.lines import Line, heading_date, lines, with_certainties
from notifier.specs.record.model import Certainty
from notifier.specs.record.verdicts import ANNOUNCED
from notifier.specs.releases import Program
from notifier.use_cases.event_log import reaching_program

if TYPE_CHECKING:
    from notifier.use_cases.catalogue import Awaited

_SEVERITY_STYLES = {"high": "bold red", "medium": "yellow", "low": "dim"}


def print_events(
    context: Context, events: Sequence[Event], as_json: bool, *, nothing: str = "No events."
) -> None:
    """Prints logged events: all for people, and as JSON those that reach a program."""
    if not as_json:
        print_reports(events, nothing=nothing)
        return
    for event in reaching_program(context, Program(), events):
        print_json(event.to_json())


def print_upcoming(context: Context, awaited: "Awaited", as_json: bool) -> None:
    """Each change with its state and doubt. People see the open reviews among them."""
    if not as_json:
        events = sorted((*awaited.changes, *awaited.reviews), key=lambda event: event.data.effective_date)
        print_reports(events, nothing="No change is pending.", certainties=awaited.certainties)
        return
    for event in reaching_program(context, Program(), awaited.changes):
        # A change that is only announced is the same JSON as everywhere else.
        verdict, certainty = awaited.verdicts.get(event.id, ANNOUNCED), awaited.certainties.get(event.id)
        state = {} if verdict == ANNOUNCED else {"state": verdict}
        print_json(event.to_json() | state | (certainty.to_json() if certainty else {}))


def print_reports(
    events: Iterable[Event],
    *,
    nothing: str = "No events.",
    certainties: Mapping[str, Certainty] | None = None,
) -> None:
    """For people."""
    groups = list(_by_report(events))
    for group in groups:
        _print_group(group, certainties or {})
    if not groups:
        say(nothing)


def _by_report(events: Iterable[Event]) -> Iterator[list[Event]]:
    """A report is the events of one document, up to its summary. A retraction goes with its replacement."""
    group: list[Event] = []
    waiting: dict[str, list[Event]] = {}
    for event in events:
        if successor := event.data.replaced_by:
            waiting.setdefault(successor, []).append(event)
            continue
        if group and (group[-1].type == "amendment.published" or _document(group[-1]) != _document(event)):
            yield group
            group = []
        group += [*waiting.pop(event.id, ()), event]
    yield from filter(None, (group, *waiting.values()))


def _document(event: Event) -> tuple[str, str | None]:
    return wording.source_label(event.data.source), event.data.source.document


def _print_group(events: list[Event], certainties: Mapping[str, Certainty]) -> None:
    say((f"{wording.source_label(events[-1].data.source)}, {heading_date(events)}", "bold"))
    if changes := with_certainties(lines(events, headed=True), certainties):
        print_table(("Severity", "Table", "Change"), map(_row, changes))
    for event in events:
        if event.type == "amendment.published":
            checks = map(wording.check_text, event.data.checks)
            say("\n".join(filter(None, (wording.detail(event), *checks, *event.data.notes, event.data.link))))
        elif event.is_corporate_action and event.data.link:
            say(event.data.link)
    say()


def _row(line: Line) -> list[Cell]:
    data = line.event.data
    texts = [line.text, *(f"  {note}" for note in line.notes)]
    if line.event.type == "review.needed":
        is_plain_from_the_row = data.proposal and data.proposal.kind == "reading" and not data.figures
        proposal = data.proposal and not is_plain_from_the_row and data.proposal.text
        accept = f"  {proposal}: notifier review resolve {line.event.id} --accept"
        texts.append(accept if proposal else f"  Review {line.event.id}")
    return [(data.severity, _SEVERITY_STYLES[data.severity]), data.table or "", "\n".join(texts)]

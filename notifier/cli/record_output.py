"""Records on the terminal."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TYPE_CHECKING

from notifier.cli.output import Cell, print_table, say
from notifier.specs.record import words
from notifier.specs.record.model import Certainty, Pending, Record, Term
from notifier.specs.wording import change_text, field_label, terms_text

if TYPE_CHECKING:
    from notifier.use_cases.catalogue import HistoryEntry

_MAIN_TERMS = {"contract_size": "Size", "tick_size": "Tick", "currency": "Ccy", "min_block_tes": "Block"}
_IN_DOUBT = "yellow"


class _Footnotes:
    """The doubts of some rows. A row has its state and a number, and each sentence stands once beneath."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def state(self, certainty: Certainty) -> str:
        label = words.state_label(certainty.state)
        if not certainty.doubt:
            return label
        number = self._numbers.setdefault(words.doubt_text(certainty), len(self._numbers) + 1)
        return f"{label} [{number}]"

    def print(self) -> None:
        if self._numbers:
            say()
        for text, number in self._numbers.items():
            say((f"[{number}] {text}", _IN_DOUBT))


def print_records(records: Iterable[Record]) -> None:
    for record in records:
        _print_record(record)
        say()


def print_overview(records: Iterable[Record], title: str | None = None) -> None:
    """One short line for each."""
    print_table(("ID", *_MAIN_TERMS.values(), "Name"), map(_overview_row, records), title, whole=True)


def print_history(records: Sequence[Record], entries: Iterable["HistoryEntry"], today: date) -> None:
    """The steps of those products, under their names."""
    doubts = _Footnotes()
    rows = (_history_row(entry, today, doubts) for entry in entries)
    title = ", ".join(dict.fromkeys(record.name for record in records if record.name))
    print_table(("Effective", "Table", "ID", "Change", "Source"), rows, title, whole=True)
    doubts.print()


def _print_record(record: Record) -> None:
    """The terms, then what is pending, then the remarks."""
    say((words.title(record), "bold"))
    say(f"As of {record.as_of}: {words.listing_text(record)}.")
    for label, term in (("Listing", record.listing), ("Product ID", record.naming)):
        if term and term.certainty.doubt:
            say((f"{label}: {words.doubt_text(term.certainty)}", _IN_DOUBT))
    if record.former_ids:
        say(f"Formerly {', '.join(record.former_ids)}.")

    doubts = _Footnotes()
    if terms := [_term_row(field, term, doubts) for field, term in words.shown_terms(record).items()]:
        say()
        headings = ("Term" if record.listed else "Last term", "Value", "Since", "State", "Source")
        print_table(headings, terms, whole=True)
    if pending := [_pending_row(change, doubts) for change in record.pending]:
        say()
        print_table(("Pending", "Effective", "State", "Source"), pending, whole=True)
    doubts.print()
    if record.remarks:
        say()
        say(("Remarks", "bold"))
        for remark in record.remarks:
            say(f"- {remark}")


def _term_row(field: str, term: Term, doubts: _Footnotes) -> list[Cell]:
    since, source = str(term.since or words.DATE_UNKNOWN), words.source_label(term.evidence, term.state)
    return _marked(
        [field_label(field), term.value, since, doubts.state(term.certainty), source], term.certainty
    )


def _pending_row(change: Pending, doubts: _Footnotes) -> list[Cell]:
    day = str(change.effective_date or words.DATE_UNKNOWN)
    source = words.source_label(change.evidence, change.state)
    return _marked([words.change_text(change), day, doubts.state(change.certainty), source], change.certainty)


def _marked(texts: Sequence[str], certainty: Certainty | None) -> list[Cell]:
    style = _IN_DOUBT if certainty and certainty.doubt else ""
    return [(text, style) for text in texts]


def _overview_row(record: Record) -> list[Cell]:
    asides = [] if record.listed else [words.listing_text(record)]
    if doubted := words.doubted_terms(record):
        asides.append(f"in doubt: {', '.join(map(words.term_label, doubted))}")
    if record.pending:
        asides.append(f"{len(record.pending)} pending")
    name = " ".join(filter(None, (record.name, f"({'; '.join(asides)})" if asides else None)))

    values = {field: f"{term.value}?" for field, term in doubted.items()}
    values = record.values | values
    return [record.product_id or "", *(values.get(field, "") for field in _MAIN_TERMS), name]


def _history_row(entry: "HistoryEntry", today: date, doubts: _Footnotes) -> list[Cell]:
    step, source = entry.step, entry.source_label
    day = f"{step.effective_date} (pending)" if step.effective_date > today else str(step.effective_date)
    if entry.episode.is_undated:
        day, source = words.DATE_UNKNOWN, f"{source}, found on {step.effective_date}"
    if entry.doubt:
        source = f"{source}, {doubts.state(entry.doubt)}"
    return _marked([day, step.table, step.product_id or "", _step_text(entry), source], entry.doubt)


def _step_text(entry: "HistoryEntry") -> str:
    step, is_gap = entry.step, entry.episode.is_gap
    if step.action == "changed":
        return "\n".join(change_text(field, change) for field, change in step.changes.items())
    action = words.action_text(step.action, is_gap)
    return (
        action if is_gap or step.action == "removed" else f"{action}: {terms_text(step.table, step.values)}"
    )

"""Records on the terminal."""

from collections.abc import Iterable, Sequence
from datetime import date

from notifier.cli.output import Cell, print_table, say
from notifier.specs.record import words
from notifier.specs.record.model import Certainty, Evidence, Pending, Record, Term
from notifier.specs.wording import change_text, field_label, terms_text
from notifier.use_cases.catalogue import HistoryEntry

_MAIN_TERMS = {"contract_size": "Size", "tick_size": "Tick", "currency": "Ccy", "min_block_tes": "Block"}
_IN_DOUBT = "yellow"


def print_records(records: Iterable[Record]) -> None:
    for record in records:
        _print_record(record)
        say()


def print_overview(records: Iterable[Record], title: str | None = None) -> None:
    """One short line for each."""
    print_table(("ID", *_MAIN_TERMS.values(), "Name"), map(_overview_row, records), title)


def print_history(records: Sequence[Record], entries: Iterable[HistoryEntry], today: date) -> None:
    """The steps of those products, under their names."""
    rows = (_history_row(entry, today) for entry in entries)
    title = ", ".join(dict.fromkeys(record.name for record in records if record.name))
    print_table(("Effective", "Table", "ID", "Change", "Source"), rows, title)


def _print_record(record: Record) -> None:
    """The terms, then what is pending, then the remarks."""
    say((words.title(record), "bold"))
    say(f"As of {record.as_of}: {words.listing_text(record)}.")
    for term in (record.listing, record.naming):
        if term and term.certainty.doubt:
            say((words.doubt_text(term.certainty), _IN_DOUBT))
    if record.former_ids:
        say(f"Formerly {', '.join(record.former_ids)}.")

    if terms := [_term_row(field, term) for field, term in words.shown_terms(record).items()]:
        say()
        print_table(("Term" if record.listed else "Last term", "Value", "Since", "State", "Source"), terms)
    if record.pending:
        say()
        print_table(("Pending", "Effective", "State", "Source"), map(_pending_row, record.pending))
    if record.remarks:
        say()
        say(("Remarks", "bold"))
        for remark in record.remarks:
            say(f"- {remark}")


def _term_row(field: str, term: Term) -> list[Cell]:
    value = (term.value, _IN_DOUBT if term.certainty.doubt else "")
    since = str(term.since or words.DATE_UNKNOWN)
    return [field_label(field), value, since, *_state_and_source(term.certainty, term.evidence)]


def _pending_row(change: Pending) -> list[Cell]:
    day = str(change.effective_date or words.DATE_UNKNOWN)
    return [words.change_text(change), day, *_state_and_source(change.certainty, change.evidence)]


def _state_and_source(certainty: Certainty, evidence: Evidence) -> list[Cell]:
    """A doubt is in the same row, so that whoever greps for the value gets it too."""
    state, source = words.state_label(certainty.state), words.source_label(evidence, certainty.state)
    if certainty.doubt:
        return [(state, _IN_DOUBT), (f"{source}. {words.doubt_text(certainty)}", _IN_DOUBT)]
    return [state, source]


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


def _history_row(entry: HistoryEntry, today: date) -> list[Cell]:
    step, source = entry.step, entry.source_label
    day = f"{step.effective_date} (pending)" if step.effective_date > today else str(step.effective_date)
    if entry.episode.is_undated:
        day, source = words.DATE_UNKNOWN, f"{source}, found on {step.effective_date}"
    doubted = (f"{source}. {words.doubt_text(entry.doubt)}", _IN_DOUBT) if entry.doubt else None
    return [day, step.table, step.product_id or "", _step_text(entry), doubted or source]


def _step_text(entry: HistoryEntry) -> str:
    step, is_gap = entry.step, entry.episode.is_gap
    if step.action == "changed":
        return "\n".join(change_text(field, change) for field, change in step.changes.items())
    action = words.action_text(step.action, is_gap)
    return (
        action if is_gap or step.action == "removed" else f"{action}: {terms_text(step.table, step.values)}"
    )

"""What a check has to say beside its differences. A sentence that is true of many rows is said once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from notifier.specs.record import words
from notifier.specs.record.model import Certainty, Pending
from notifier.specs.tables import LISTED
from notifier.specs.wording import abbreviated_list, field_label, long_date
from notifier.use_cases.check.comparison import Comparison
from notifier.use_cases.check.headings import ID
from notifier.use_cases.check.matching import is_named_otherwise
from notifier.use_cases.check.table import OwnTable

_MOST_KEYS = 8
_MOST_OF_A_KIND = 20
_MOST_DOUBTS = 100


class _Note(NamedTuple):
    """A sentence about a row, with the row's key between its two parts."""

    before: str
    key: str
    after: str


def notes_on(table: OwnTable, rows: Sequence[Sequence[Comparison]]) -> list[str]:
    """The notes on a table, of which `rows` has the comparisons of each row whose product is known."""
    headings = {field: heading for heading, field in reversed(table.columns.items())}
    comparisons = [comparison for of_row in rows for comparison in of_row]
    doubts = _sentences(note for comparison in comparisons for note in _doubts(comparison))
    return [
        *_sentences(note for of_row in rows for note in _uncompared(of_row, headings)),
        *_first(doubts, "in doubt", _MOST_DOUBTS),
        *_other_forms(comparisons, headings),
        *_first(_sentences(note for of_row in rows for note in _ambiguous(of_row[0])), "with two readings"),
        *_first(list(_other_names(rows)), "with another name"),
        *_first(_sentences(note for comparison in comparisons for note in _coming(comparison)), "to come"),
        *_foreseen(comparisons),
        *_first(table.notes, "passed over"),
    ]


def _sentences(notes: Iterable[_Note]) -> list[str]:
    keys: dict[tuple[str, str], dict[str, None]] = {}
    for note in notes:
        keys.setdefault((note.before, note.after), {})[note.key] = None
    return [before + abbreviated_list(list(own), _MOST_KEYS) + after for (before, after), own in keys.items()]


def _first(sentences: list[str], kind: str, most: int = _MOST_OF_A_KIND) -> list[str]:
    if len(sentences) <= most:
        return sentences
    return [*sentences[:most], f"… and {len(sentences) - most} more {kind}."]


def _uncompared(of_row: Sequence[Comparison], headings: Mapping[str, str]) -> Iterator[_Note]:
    """No difference must not be taken for agreement."""
    row = of_row[0].row

    def note(field: str, reason: str) -> _Note:
        return _Note(f"“{headings.get(field, field)}” is not checked for ", row.key, f": {reason}.")

    for field in of_row[0].uncompared:
        if field != "weekly" and all(field in comparison.uncompared for comparison in of_row):
            yield note(field, "Eurex's value is not stored")
    if any(comparison.system_size for comparison in of_row):
        yield note("contract_size", "1 is what Eurex's systems hold, and not the value per point")
    if row.has_own_key:
        yield note(ID, "that is no ID of Eurex's, so the ISIN has found the product")


def _doubts(comparison: Comparison) -> Iterator[_Note]:
    key = comparison.row.key
    for field, term in comparison.doubted:
        subject = "listing" if field == LISTED else field_label(field)
        yield _Note("", key, f": your {subject} agrees, but is in doubt. {_doubt(term.certainty)}")
    for certainty in _other_reviews(comparison):
        yield _Note("", key, f": {_doubt(certainty)}")
    for change in comparison.unsettled:
        yield _Note("", key, f": a change for {_day(change)} is not settled. {_doubt(change.certainty)}")


def _other_reviews(comparison: Comparison) -> list[Certainty]:
    """Those about the product that no cell of the row has met."""
    record = comparison.record
    met = [finding.certainty for finding in comparison.findings]
    met += [change.certainty for change in comparison.unsettled]
    met += [term.certainty for _, term in comparison.doubted]
    said = {certainty.review for certainty in met}
    certainties = (*record.open_reviews, *(term.certainty for term in record.terms.values()))
    return [certainty for certainty in certainties if certainty.review and certainty.review not in said]


def _doubt(certainty: Certainty) -> str:
    return (
        f"{certainty.doubt} See the review {certainty.review}." if certainty.review else f"{certainty.doubt}"
    )


def _day(change: Pending) -> str:
    return long_date(change.effective_date) if change.effective_date else "a day that is not known"


def _other_forms(comparisons: Sequence[Comparison], headings: Mapping[str, str]) -> Iterator[str]:
    """A sentence for each column that has adjusted sizes, seconds or the like."""
    examples: dict[str, list[str]] = {}
    for comparison in comparisons:
        for yours, term in comparison.other_forms:
            example = f"{comparison.row.key} ({yours.printed} beside {term.value})"
            examples.setdefault(yours.field, []).append(example)
    for field, of_column in examples.items():
        heading = headings.get(field, field)
        yield f"“{heading}” passes for {abbreviated_list(of_column, 3)}: Eurex has it both ways."


def _ambiguous(comparison: Comparison) -> Iterator[_Note]:
    row = comparison.row
    for yours in row.yours:
        if len(yours.readings) > 1:
            either = " or ".join(map(str, yours.readings))
            yield _Note(
                "", f"{row.key} ({row.place})", f": {yours.printed} can be {either}, and either passes."
            )


def _other_names(rows: Sequence[Sequence[Comparison]]) -> Iterator[str]:
    for of_row in rows:
        row, record = of_row[0].row, of_row[0].record
        if all(map(is_named_otherwise, of_row)):
            name = row.cells["name"]
            yield f"{row.key} ({row.place}) is “{name}” in your file, and “{record.name}” at Eurex."


def _coming(comparison: Comparison) -> Iterator[_Note]:
    """An introduction that is in doubt has its note among the doubts."""
    introduction = words.coming(comparison.record)
    if introduction and comparison.row.is_listed and not introduction.certainty.doubt:
        yield _Note("", comparison.row.key, f": listed only from {_day(introduction)}.")


def _foreseen(comparisons: Sequence[Comparison]) -> list[str]:
    keys = [comparison.row.key for comparison in comparisons if comparison.foreseen]
    return _sentences(
        _Note("Changes are coming for ", key, ", as your column “pending” says.") for key in keys
    )

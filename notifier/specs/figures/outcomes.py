"""What comes of the gate's verdicts: rows for the ledger, and the review that proposes the others."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from notifier.specs.document import Row
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Change, Figure, Proposal, severity_of
from notifier.specs.figures.gate import GatedFigure, Verdict, Verdicts, objections
from notifier.specs.hashes import digest
from notifier.specs.wording import abbreviated_list, change_text

_MOST_IN_WORDS = 5
"""So many figures are spelled out in a review's sentences. Its `figures` have them all."""


def with_verdict(verdicts: Verdicts, wanted: Verdict) -> list[GatedFigure]:
    return [gated for gated, verdict in verdicts.items() if verdict is wanted]


def verdict_hash(verdicts: Verdicts) -> str:
    """A hash of the decisions and proposals, which is empty if there are none."""
    outcomes = [
        (verdict, gated.term.table, gated.product_id, gated.term.field, gated.figure.old, gated.figure.new)
        for gated, verdict in verdicts.items()
        if verdict is not Verdict.WORDING
    ]
    return digest(outcomes) if outcomes else ""


def rows_of(figures: Sequence[GatedFigure]) -> list[Row]:
    """One changed row for each table, product and day, at the place of its first figure."""
    rows: dict[tuple[str, str, date], Row] = {}
    for gated in figures:
        table, clause, change = gated.term.table, gated.clause, _change(gated)
        assert change.new
        empty = Row(table, gated.product_id, clause.place, clause.after, {}, "changed")
        row = rows.setdefault((table, gated.product_id, gated.day), empty)
        row.effective_date, row.marks_lost = clause.effective_date, clause.marks_lost
        row.values[gated.term.field] = change.new
        row.before[gated.term.field] = gated.instead_of_struck or change.old
    return list(rows.values())


def reviews_of(proposed: Sequence[GatedFigure]) -> Iterator[Draft]:
    """One review for all of a document's proposals; for each day, if they have several."""
    by_day: dict[date, list[GatedFigure]] = {}
    for gated in proposed:
        by_day.setdefault(gated.day, []).append(gated)
    for day, of_day in by_day.items():
        yield replace(_review(of_day), day=day)


def _change(gated: GatedFigure) -> Change:
    """The figure's change. One that is inserted replaces what the record has."""
    others = [value for value in gated.term.values if value != gated.figure.new]
    return Change(old=gated.figure.old or next(reversed(others), None), new=gated.figure.new)


def _review(proposed: Sequence[GatedFigure]) -> Draft:
    """Its words are the same for a translation, so that one is not asked about again."""
    alike: dict[tuple[str, Change], list[GatedFigure]] = {}
    for gated in proposed:
        alike.setdefault((gated.term.field, _change(gated)), []).append(gated)
    figures, texts = [], []
    for (field, change), group in alike.items():
        ids = list(dict.fromkeys(gated.product_id for gated in group))
        label = group[0].figure.label
        figures.append(Figure(field=field, label=label, old=change.old, new=change.new, product_ids=ids))
        texts.append(f"{abbreviated_list(ids)}: {change_text(field, change)}")

    more = f"; and {len(texts) - _MOST_IN_WORDS} more" if len(texts) > _MOST_IN_WORDS else ""
    reason = (
        f"The wording may mean this, but nothing bears it out: {'; '.join(texts[:_MOST_IN_WORDS])}{more}."
    )
    text = "Use this figure" if len(figures) == 1 else f"Use these {len(figures)} figures"
    draft = review(
        reason,
        proposed[0].clause.place,
        product_ids=list(dict.fromkeys(gated.product_id for gated in proposed)),
        figures=figures,
        proposal=Proposal(kind="reading", text=text),
    )
    return replace(draft, severity=severity_of(field for field, _ in alike), notes=objections(proposed))

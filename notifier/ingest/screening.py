"""Passes a document through the gate, and again when what its rows or figures were held against changes.

The gate's verdict depends on what is stored, and documents come in any order. So a document is kept as it
was read, and a late one can lift a doubt about it or raise one.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date

from sqlmodel import Session

from notifier.ingest.figures import compared_clauses
from notifier.ingest.known import known_for, old_values, recently_known, repeats
from notifier.ingest.work import OutdatedVerdict, Work
from notifier.specs.compare import Findings
from notifier.specs.document import Document, Row, by_table
from notifier.specs.document_date import Dated, dated
from notifier.specs.figures.gate import Verdict
from notifier.specs.figures.outcomes import verdict_hash, with_verdict
from notifier.specs.gate import screen
from notifier.specs.gate.case import Known, old_key
from notifier.specs.ledger.statements import AHEAD, BEHIND
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.values import text_key
from notifier.store import documents
from notifier.store.ingestion_details import IngestionDetails, add_details, details_of, origin_of
from notifier.store.ledger import unscreened
from notifier.store.models.specs import Ingestion

ANY_LIST = PRODUCT_LIST.key
"""Among the keys that a kept document watches: the next product list is a reason to look again."""


def screen_and_keep(
    work: Work, as_read: Document, dating: Dated, known: Known, findings: Findings, replaced: Ingestion | None
) -> Document:
    """The document with the gate's doubts. It is kept as read if another verdict may be due one day."""
    reading = work.ingestion
    if replaced and (replaced.document, replaced.fingerprint) == (reading.document, reading.fingerprint):
        screened = _screen_again(work.session, dating, known, replaced)
    else:
        screened = screen(dating.document, known)
    doubted = [row for row in screened.rows if row.doubts]
    add_details(work.ingestion, IngestionDetails(doubted=[str(row.place) for row in doubted]))
    if screened.kind == "consolidated":
        # An edition is large, and nearly all of them only repeat what is stored.
        is_kept = bool(doubted) or any(not repeats(row, _spec_of(row, known)) for row in screened.rows)
    else:
        is_kept = screened.kind == "amendment" and bool(screened.rows)
    if is_kept or findings.has_figures:
        verdict = unscreened.verdict(screened, verdict_hash(findings.verdicts))
        watched = _to_watch(screened, known) | _to_watch_for_figures(findings, known, work.context.today())
        unscreened.keep(work.session, work.ingestion_id, as_read, watched, verdict)
    return screened


def _screen_again(session: Session, dating: Dated, known: Known, reading: Ingestion) -> Document:
    """The verdict on a document that was read before, with the same result.

    A row that had passed is doubted only if what is recently known speaks against it too.
    """
    screened = screen(dating.document, known)
    places = {row.place for row in _newly_doubted_rows(reading, screened)}
    if not places or details_of(reading).doubted is None:
        return screened
    second_look = screen(dating.document, recently_known(session, dating, reading))
    rows, replaced_places = [], set()
    for row in screened.rows:
        if row.place not in places:
            rows.append(row)
        elif row.place not in replaced_places:  # Several rows can be printed in one place.
            replaced_places.add(row.place)
            rows += [other for other in second_look.rows if other.place == row.place]
    return replace(screened, rows=rows)


def _newly_doubted_rows(reading: Ingestion, screened: Document) -> list[Row]:
    doubted_before = set(details_of(reading).doubted or ())
    return [row for row in screened.rows if row.doubts and str(row.place) not in doubted_before]


def _to_watch(screened: Document, known: Known) -> set[str]:
    """The keys of the doubted rows, and the keys and names of an amendment's rows that have no spec.

    The name is for a misread ID, whose spec comes under another key.
    """
    watched = set()
    for row in screened.rows:
        lacks_spec = screened.kind == "amendment" and row.mark != "added" and not _spec_of(row, known)
        if row.doubts or lacks_spec:
            watched |= _keys_of(row)
        if lacks_spec and (name := old_values(row).get("name")):
            watched.add(text_key(name))
    return watched


def _to_watch_for_figures(findings: Findings, known: Known, today: date) -> set[str]:
    """The products of the figures; and the list, until there is one and while it may settle a proposal."""
    watched = {gated.product_id for gated in findings.verdicts}
    lacks_a_list = findings.has_figures and PRODUCT_LIST.key not in known.specs
    proposed = with_verdict(findings.verdicts, Verdict.PROPOSAL)
    if lacks_a_list or any(today - gated.day <= BEHIND for gated in proposed):
        watched.add(ANY_LIST)
    return watched


def outdated_verdicts(
    work: Work, unsettled: Collection[int] = (), also_changed: Collection[str] = ()
) -> Iterator[OutdatedVerdict]:
    """The kept documents that the gate judges otherwise, now that the work is folded.

    It looks at those that watch one of the work's products or of `also_changed`, and at the `unsettled`
    ingestions, whose changes are new or now follow on other values.
    """
    session = work.session
    kept = unscreened.watched_keys(session)
    kept.pop(work.ingestion_id, None)
    changed = _keys_and_names(work).union(also_changed) if any(kept.values()) else set()
    for ingestion_id, watched in kept.items():
        is_unsettled = ingestion_id in unsettled
        if not is_unsettled and changed.isdisjoint(watched):
            continue
        reading = session.get_one(Ingestion, ingestion_id)
        if documents.lineage_of(reading) in work.screened_again:
            continue
        if _is_too_far_apart(reading, work.ingestion) and not is_unsettled:
            continue
        document, verdict = unscreened.get(session, ingestion_id)
        dating = dated(document, origin_of(reading), reading.effective_date)
        known = known_for(session, document, dating.day, reading, is_reread=True)
        screened = _screen_again(session, dating, known, reading)
        on_figures, to_watch = "", _to_watch(screened, known)
        if details_of(reading).proposed is not None:
            findings = compared_clauses(session, dating, origin_of(reading), known, reading)
            on_figures = verdict_hash(findings.verdicts)
            to_watch |= _to_watch_for_figures(findings, known, work.context.today())
        if unscreened.verdict(screened, on_figures) == verdict:
            unscreened.watch(session, ingestion_id, to_watch)
            continue
        work.screened_again.add(documents.lineage_of(reading))
        is_live = work.ingestion.audience == "live"
        yield OutdatedVerdict(reading, document, _newly_doubted(reading, screened), is_live)


def _keys_and_names(work: Work) -> set[str]:
    """The keys that the work has folded, and the names that it gives them."""
    changed: set[str] = set()
    for timeline in work.timelines.values():
        stated = (
            outcome.step for outcome in timeline.outcomes if outcome.step.ingestion == work.ingestion_id
        )
        changed |= timeline.keys | {text_key(step.values.get("name", "")) for step in stated}
    return changed


def _is_too_far_apart(reading: Ingestion, latest: Ingestion) -> bool:
    """Whether an ingestion lies too far from a kept reading to be worth another look at that."""
    later_by = latest.effective_date - reading.effective_date
    if reading.kind == latest.kind == "consolidated":
        # A misprint comes again with every edition. Looking at them all would cost more each year.
        return later_by > BEHIND
    has_doubts_to_lift = bool(details_of(reading).doubted)
    return abs(later_by) > AHEAD and not has_doubts_to_lift


def _newly_doubted(reading: Ingestion, screened: Document) -> dict[str, set[str]]:
    """By table, the keys of the rows that had passed and now do not."""
    tables = by_table(_newly_doubted_rows(reading, screened))
    return {table: {key for row in rows for key in _keys_of(row)} for table, rows in tables.items()}


def _spec_of(row: Row, known: Known) -> Mapping[str, str] | None:
    return known.specs.get(row.table, {}).get(old_key(row)[1])


def _keys_of(row: Row) -> set[str]:
    """The keys of the products that a row is, was or may be about."""
    return {row.key[1], old_key(row)[1], *row.candidates.get("product_id", ())}

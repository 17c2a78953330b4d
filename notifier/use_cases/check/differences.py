"""The findings as differences, each with the document or event that it rests on."""

from collections.abc import Sequence

from sqlmodel import Session, col, select

from notifier.specs.events import Event
from notifier.specs.product_list.table import PRODUCT_LIST
from notifier.specs.record.finding import ids_of
from notifier.specs.wording import source_label
from notifier.store import events as log
from notifier.store.models.specs import EventRecord, Ingestion
from notifier.use_cases.catalogue import origin_label
from notifier.use_cases.check.comparison import Comparison, Finding
from notifier.use_cases.check.report import Difference, Evidence


def differences_of(session: Session, comparisons: Sequence[Comparison]) -> list[Difference]:
    """One for each finding, in the order of the rows."""
    cited = [finding.evidence for comparison in comparisons for finding in comparison.findings]
    is_cited = col(Ingestion.id).in_({evidence.ingestion for evidence in cited})
    ingestions = {ingestion.id: ingestion for ingestion in session.exec(select(Ingestion).where(is_cited))}
    has_told = col(EventRecord.id).in_({evidence.event for evidence in cited if evidence.event})
    events = {logged.event.id: logged.event for logged in log.matching(session, has_told, log.SHOWN)}
    differences = []
    for comparison in comparisons:
        for finding in comparison.findings:
            ingestion, event = (
                ingestions[finding.evidence.ingestion],
                events.get(finding.evidence.event or ""),
            )
            differences.append(_difference(comparison, finding, ingestion, event))
    return differences


def _difference(
    comparison: Comparison, finding: Finding, ingestion: Ingestion, event: Event | None
) -> Difference:
    row, record = comparison.row, comparison.record
    is_known_by_its_id = row.product_id in ids_of(record)
    return Difference(
        product_id=row.product_id if is_known_by_its_id else record.product_id,
        table=finding.evidence.table,
        field=finding.field,
        yours=finding.yours,
        eurex=finding.eurex,
        effective_date=finding.day or ingestion.effective_date,
        status=finding.status,
        name=record.name,
        place=row.place,
        evidence=_evidence(ingestion, event),
        remark=finding.remark,
        state=finding.certainty.state,
        doubt=finding.certainty.doubt,
        review=finding.certainty.review,
        undated=finding.day is None,
    )


def _evidence(ingestion: Ingestion, event: Event | None) -> Evidence:
    """The event that told of a change has its page and its picture."""
    if event is None:
        return Evidence(origin_label(ingestion), ingestion.document, ingestion.url)
    source = event.data.source
    page = None if event.data.table == PRODUCT_LIST.key else source.page
    return Evidence(source_label(source), source.document, source.url, page, event.id)

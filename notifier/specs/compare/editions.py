"""Consolidated editions: a silent baseline first, then a net for what the amendments missed."""

from collections.abc import Sequence
from dataclasses import replace

from notifier.specs.compare.findings import Draft, Findings, review
from notifier.specs.compare.product import Comparison, remove
from notifier.specs.compare.rows import compare_table
from notifier.specs.compare.situation import Edition
from notifier.specs.document import Place, Row
from notifier.specs.history import Spec
from notifier.specs.wording import table_label

_MOST_LOST = 0.1
_MOST_REVIEWS = 10


def compare_edition(findings: Findings, rows: Sequence[Row], *, whole: bool) -> None:
    """`rows` are one table's. It is `whole` if no line of it is unread."""
    table, situation = rows[0].table, findings.situation
    whole = whole and not any("product_id" in row.unclear for row in rows)
    first = all(edition.imported for edition in situation.baselines(table))
    own = Findings(situation)
    compare_table(own, rows, edition=True, silent=first)
    reviews = [draft for draft in own.drafts if draft.type == "review.needed"]
    if len(reviews) > _MOST_REVIEWS:
        own.drafts = [draft for draft in own.drafts if draft.type != "review.needed"]
        reviews = [_many_reviews(table, reviews)]
        own.drafts += reviews
    if whole:
        _remove_absent(own, rows)
    findings.drafts += reviews if first else own.drafts
    findings.revisions += (
        [replace(r, announced=()) if r.announced else r for r in own.revisions] if first else own.revisions
    )
    findings.editions.append(Edition(table, situation.day, whole, rows=clean_values(rows)))


def clean_values(rows: Sequence[Row]) -> dict[str, dict[str, str]]:
    return {row.key[1]: {f: v for f, v in row.values.items() if f not in row.unclear} for row in rows}


def _remove_absent(findings: Findings, rows: Sequence[Row]) -> None:
    table, situation, printed = rows[0].table, findings.situation, {row.key for row in rows}
    specs = {key: situation.spec(key) for key in situation.history if key[0] == table}
    listed = {key: spec for key, spec in specs.items() if spec and spec.listed}
    absent = [spec for key, spec in listed.items() if key not in printed]
    place = Place(rows[0].place.page)
    if len(absent) > len(listed) * _MOST_LOST:
        reason = (
            f"This edition lacks {len(absent)} of the {len(listed)} stored products of "
            f"“{table_label(table)}”. None has been removed."
        )
        findings.drafts.append(_absence_review(reason, place, absent))
        return
    # An addition of the same day may simply not be worked in yet.
    fresh = [s for s in absent if s.listing.decided and s.listing.since.effective_date == situation.day]
    if fresh and situation.dated:
        reason = "This edition lacks products that an amendment adds on the same day. None has been removed."
        findings.drafts.append(_absence_review(reason, place, fresh))
        absent = [spec for spec in absent if spec not in fresh]
    for spec in absent:
        row = Row(table, spec.product_id, place, "", spec.values, mark="removed")
        remove(Comparison(findings, row, edition=True), "stored")


def _absence_review(reason: str, place: Place, absent: list[Spec]) -> Draft:
    ids = [spec.product_id for spec in absent if spec.product_id]
    text = ", ".join(spec.product_id or spec.values.get("name", "") for spec in absent)
    draft = review(reason, place, absent[0].table, text=text, product_ids=ids, absent=bool(ids))
    return replace(draft, severity="high")


def _many_reviews(table: str, reviews: list[Draft]) -> Draft:
    reason = f"{len(reviews)} rows of “{table_label(table)}” have doubtful cells, which are not stored."
    text = "\n".join(draft.details["text"] for draft in reviews)
    ids = [draft.product_id for draft in reviews if draft.product_id]
    return review(reason, reviews[0].place, table, text=text, product_ids=ids)

"""A document that arrives late fills in history, and leaves what came after it standing."""

from dataclasses import replace

from notifier.specs.compare.findings import Draft, Findings
from notifier.specs.compare.situation import Edition
from notifier.specs.document import spec_key
from notifier.specs.history import Revision, Spec, spec_at
from notifier.specs.values import same_value
from notifier.specs.wording import field_label


def protect_later_editions(findings: Findings) -> None:
    """Only an edition's differences are revisions. Where a late document makes new ones, they are added."""
    situation = findings.situation
    later = [
        edition for edition in situation.editions if situation.day < edition.effective_date <= situation.today
    ]
    for revision in list(findings.revisions) if later else ():
        before = situation.history.get(revision.key, ())
        after = [*before, revision]
        for edition in (edition for edition in later if edition.table == revision.key[0]):
            day = edition.effective_date
            if restored := _restoration(revision, edition, spec_at(before, day), spec_at(after, day)):
                after.append(restored)
                findings.revisions.append(restored)


def note_superseded(findings: Findings) -> None:
    """A late event's new value may be history already, and must not pass for today's."""
    situation = findings.situation
    if situation.day >= situation.today:
        return
    own: dict[tuple[str, str], list[Revision]] = {}
    for revision in findings.revisions:
        own.setdefault(revision.key, []).append(revision)
    for draft in findings.drafts:
        if draft.table and draft.type.startswith("product."):
            key = spec_key(draft.table, draft.product_id, draft.name or "")
            now = spec_at([*situation.history.get(key, ()), *own.get(key, ())], situation.today)
            if now and (note := _superseded(draft, now)):
                draft.notes.append(note)


def _restoration(late: Revision, edition: Edition, was: Spec | None, now: Spec | None) -> Revision | None:
    printed = edition.rows.get(late.key[1])
    if now is None or (printed is None and not edition.complete):
        return None
    blank = replace(late, effective_date=edition.effective_date, decided=(), announced=(), renamed_from=None)
    if was is None or not was.listed:
        return replace(blank, listed=False, values={}) if now.listed else None
    if not now.listed:
        return replace(blank, listed=True, values=was.values)
    values = {
        field: fact.value
        for field, fact in was.facts.items()
        if (field in (printed or ()) or fact.value is None)
        and not same_value(field, fact.value, now.values.get(field))
    }
    return replace(blank, listed=True, values=values) if values else None


def _superseded(draft: Draft, now: Spec) -> str | None:
    if draft.type == "product.removed":
        return "A later document lists this product again." if now.listed else None
    if not now.listed:
        return "A later document no longer lists this product."
    stated = {field: change.new for field, change in draft.details.get("changes", {}).items()}
    today = [
        f"{field_label(field)} {now.values.get(field, 'none')}"
        for field, value in (stated or draft.details["values"]).items()
        if field != "product_id" and not same_value(field, value, now.values.get(field))
    ]
    return f"Since changed by a later document. Today: {', '.join(today)}." if today else None

"""A person's answer to a review, as revisions and events."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from notifier.specs.compare.findings import Findings
from notifier.specs.compare.late import note_superseded, protect_later_editions
from notifier.specs.compare.situation import Situation
from notifier.specs.document import Place, Row
from notifier.specs.events import Change, severity_of
from notifier.specs.history import LISTED
from notifier.specs.values import same_value


def settle_row(
    situation: Situation, row: Row, chosen: Mapping[str, str], former_id: str | None = None
) -> Findings:
    """`row` has the values that were never in doubt, `chosen` those that were."""
    findings, spec = Findings(situation), situation.spec(row.key)
    values = {**row.values, **chosen}
    former = situation.spec((row.table, former_id)) if former_id else None
    if spec and spec.listed:
        changes = _changes(spec.values, values)
        findings.revise(
            row, values, decided=tuple(dict.fromkeys([*chosen, *changes])), announced=tuple(changes)
        )
        _say_changed(findings, row, changes, spec.values | values)
    elif former and former.listed:
        changes = _changes(former.values, values)
        fields, values = (LISTED, *changes), former.values | values
        findings.delist(replace(row, product_id=former_id))
        findings.revise(row, values, decided=fields, announced=fields, renamed_from=former_id)
        _say_changed(
            findings, row, {"product_id": Change(old=former_id, new=row.product_id), **changes}, values
        )
    else:
        fields = (LISTED, *values)
        findings.revise(row, values, decided=fields, announced=fields)
        findings.say("product.added", row, "medium", basis="review", values=values)
    return _finished(findings)


def settle_removal(situation: Situation, table: str, keys: Sequence[str], place: Place) -> Findings:
    findings = Findings(situation)
    for spec in filter(None, (situation.spec((table, key)) for key in keys)):
        if spec.listed:
            row = Row(table, spec.product_id, place, "", spec.values)
            findings.delist(row)
            findings.say("product.removed", row, "high", basis="review", values=spec.values)
    return _finished(findings)


def _finished(findings: Findings) -> Findings:
    protect_later_editions(findings)
    note_superseded(findings)
    return findings


def _changes(stored: Mapping[str, str], values: Mapping[str, str]) -> dict[str, Change]:
    differing = (field for field, value in values.items() if not same_value(field, stored.get(field), value))
    return {field: Change(old=stored.get(field), new=values[field]) for field in differing}


def _say_changed(findings: Findings, row: Row, changes: dict[str, Change], values: dict[str, str]) -> None:
    if changes:
        findings.say(
            "product.changed", row, severity_of(changes), basis="review", changes=changes, values=values
        )

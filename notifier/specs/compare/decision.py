"""A person's answer to a review, as revisions and events."""

from collections.abc import Mapping, Sequence

from notifier.specs.compare.findings import Findings
from notifier.specs.compare.late import note_superseded, protect_later_editions
from notifier.specs.compare.situation import Situation
from notifier.specs.document import Place, Row
from notifier.specs.events import Change, severity_of
from notifier.specs.history import LISTED
from notifier.specs.values import same_value


def settle_row(situation: Situation, row: Row, chosen: Mapping[str, str]) -> Findings:
    """`row` has the values that were never in doubt, `chosen` those that were."""
    findings, spec = Findings(situation), situation.spec(row.key)
    values = {**row.values, **chosen}
    if spec is None or not spec.listed:
        fields = (LISTED, *values)
        findings.revise(row, values, decided=fields, announced=fields)
        findings.say("product.added", row, "medium", basis="review", values=values)
        return _finished(findings)
    stored = spec.values
    changes = {
        field: Change(old=stored.get(field), new=value)
        for field, value in values.items()
        if not same_value(field, stored.get(field), value)
    }
    findings.revise(row, values, decided=tuple(dict.fromkeys([*chosen, *changes])), announced=tuple(changes))
    if changes:
        details = {"basis": "review", "changes": changes, "values": stored | values}
        findings.say("product.changed", row, severity_of(changes), None, **details)
    return _finished(findings)


def settle_removal(situation: Situation, table: str, keys: Sequence[str], place: Place) -> Findings:
    findings = Findings(situation)
    for spec in filter(None, (situation.spec((table, key)) for key in keys)):
        if spec.listed:
            row = Row(table, spec.product_id, place, "", spec.values)
            findings.revise(row, {}, listed=False, decided=(LISTED,), announced=(LISTED,))
            findings.say("product.removed", row, "high", basis="review", values=spec.values)
    return _finished(findings)


def _finished(findings: Findings) -> Findings:
    protect_later_editions(findings)
    note_superseded(findings)
    return findings

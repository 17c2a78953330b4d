"""One row against one spec: added, removed, changed, or first seen."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from notifier.specs.compare.cells import Changed, Printed, Unsettled, Verdict, judge
from notifier.specs.compare.findings import Findings
from notifier.specs.compare.news import Standing, standing
from notifier.specs.document import Row, SpecKey, spec_key
from notifier.specs.events import Basis, Change, severity_of
from notifier.specs.history import LISTED, Fact, Spec
from notifier.specs.tables import TABLES
from notifier.specs.values import same_value
from notifier.specs.wording import field_label, long_date

_STRONGEST_BASIS: tuple[Basis, ...] = ("redline", "text", "stored")


@dataclass
class Comparison:
    findings: Findings
    row: Row
    notations: frozenset[str] = frozenset()
    """The companion fields whose absence from a cell means "none"."""
    edition: bool = False
    standing_keys: Collection[SpecKey] = ()
    """The specs that the document prints without striking them."""

    @cached_property
    def old_key(self) -> SpecKey:
        """The spec's key before the edit. It differs where the ID is edited, or a name that serves as one."""
        row = self.row
        if row.product_id is None and (name := row.before.get("name")):
            return spec_key(row.table, None, name)
        return row.table, row.before.get("product_id") or row.key[1]

    @cached_property
    def spec(self) -> Spec | None:
        situation = self.findings.situation
        own = situation.spec(self.row.key)
        if self.old_key == self.row.key or (own and own.listed and own.listing.since.renamed_from):
            return own
        return situation.spec(self.old_key)

    def fact(self, field: str) -> Fact | None:
        fact = self.spec.facts.get(field) if self.spec and (self.spec.listed or field == LISTED) else None
        # The product list says "Ferrari" where the annex says "Ferrari N.V.".
        return None if fact and field == "name" and fact.since.origin == "product_list" else fact

    def standing(self, field: str, new: str | None) -> Standing:
        return standing(self.row.key, field, new, self.fact(field), self.findings.situation)

    def verdicts(self) -> dict[str, Verdict]:
        row, situation = self.row, self.findings.situation
        stated = {*row.values, *row.before, *row.fused, *row.unclear, *lacking(row, self.notations)}
        fields = (field for field in TABLES[row.table].fields if field in stated)
        return {field: judge(row, field, self.fact(field), situation) for field in fields}


def lacking(row: Row, notations: frozenset[str]) -> list[str]:
    """The companion fields that this row is known not to have."""
    # Where marks are lost, struck text is still printed: what is missing there was lost, not deleted.
    if row.marks_lost or not notations:
        return []
    clean = (c for c in TABLES[row.table].columns if c.field in row.values and c.field not in row.unclear)
    return [c.companion for c in clean if c.companion in notations and c.companion not in row.values]


def remove(comparison: Comparison, basis: Basis = "redline") -> None:
    findings, row, spec = comparison.findings, comparison.row, comparison.spec
    findings.count(row, "removed")
    news = _listing_news(comparison, None)
    struck = {field: value for field, value in row.values.items() if field not in row.unclear}
    if news.store:
        decided = (LISTED,) if basis != "stored" else ()
        findings.revise(row, {} if spec else struck, listed=False, decided=decided, announced=(LISTED,))
    if news.first is None:
        notes = [_missed(comparison.fact(field), value) for field, value in struck.items()]
        values = (spec.values if spec else {}) | struck
        findings.say(
            "product.removed", row, "high", _sentences(*notes, news.note), basis=basis, values=values
        )


def add(comparison: Comparison, basis: Basis = "redline") -> None:
    findings, row = comparison.findings, comparison.row
    findings.count(row, "added")
    news = _listing_news(comparison, "yes")
    spec = comparison.spec
    if (
        spec
        and spec.listed
        and (news.first or any(isinstance(v, Changed) for v in comparison.verdicts().values()))
    ):
        change(comparison)  # What is inserted is stored already, perhaps with other values.
        return
    values = _settled_values(comparison)
    if news.store:
        fields = (LISTED, *values)
        findings.revise(row, values, decided=fields if basis == "redline" else (), announced=fields)
    if news.first is None:
        again = "The stored specs list this product already." if spec and spec.listed else None
        notes = _sentences(again, news.note)
        findings.say("product.added", row, "medium", notes, basis=basis, values=_present(values))


def observe(comparison: Comparison) -> None:
    """An unmarked row for a product that is not listed."""
    row, spec, situation = comparison.row, comparison.spec, comparison.findings.situation
    complete = any(edition.complete for edition in situation.baselines(row.table))
    if spec and spec.listing.decided and _is_concurrent(spec.listing, comparison):
        _printed_after_removal(comparison, spec)
    elif comparison.edition or (complete if row.marks_lost else spec is not None):
        add(comparison, "stored")
    else:
        _learn(comparison)


def _is_concurrent(fact: Fact, comparison: Comparison) -> bool:
    situation = comparison.findings.situation
    return fact.since.effective_date == situation.day or not situation.dated


def _learn(comparison: Comparison) -> None:
    findings, row, situation = comparison.findings, comparison.row, comparison.findings.situation
    values = _settled_values(comparison)
    later = situation.later(row.key)
    if situation.dated or not later:
        findings.revise(row, values)
    if row.marks_lost and not later:
        findings.say("product.observed", row, "medium", values=_present(values))


def change(comparison: Comparison) -> None:
    findings, row = comparison.findings, comparison.row
    verdicts = comparison.verdicts()
    values = {field: verdict.value for field, verdict in verdicts.items() if isinstance(verdict, Printed)}
    changes = {field: verdict for field, verdict in verdicts.items() if isinstance(verdict, Changed)}
    standings = {field: comparison.standing(field, changed.new) for field, changed in changes.items()}
    kept = {field: changed for field, changed in changes.items() if standings[field].store}
    news = {field: changed for field, changed in changes.items() if standings[field].first is None}
    values |= {field: changed.new for field, changed in kept.items()}
    decided, announced = tuple(f for f, changed in kept.items() if changed.basis != "stored"), tuple(kept)
    spec = comparison.spec
    whole = (spec.values if spec and spec.listed else {}) | values | {f: c.new for f, c in changes.items()}
    _report_repeats(comparison, standings.values())

    if _is_renamed(comparison):
        _end_old_key(comparison)
        decided, announced = (LISTED, *decided), (LISTED, *announced)
        findings.revise(row, whole, decided=decided, announced=announced, renamed_from=comparison.old_key[1])
        if row.product_id:
            news = {"product_id": Changed(comparison.old_key[1], row.product_id, "redline"), **news}
    elif not comparison.edition or kept or any(comparison.fact(field) is None for field in values):
        findings.revise(row, values, decided=decided, announced=announced)
    if news:
        notes = _change_notes(comparison, news) + _sentences(*(s.note for s in standings.values()))
        _say_changed(comparison, news, _present(whole), notes)
    _report_unsettled(comparison, verdicts, _present(whole))


def unsettled(
    findings: Findings,
    row: Row,
    reasons: list[str],
    candidates: dict[str, list[str]],
    values: Mapping[str, str],
) -> None:
    known = {field: value for field, value in values.items() if field not in candidates}
    severity = severity_of(candidates)
    details = {"reason": " ".join(reasons), "text": row.text, "candidates": candidates, "values": known}
    findings.say("review.needed", row, severity, None, **details)


def _listing_news(comparison: Comparison, listed: str | None) -> Standing:
    news = comparison.standing(LISTED, listed)
    _report_repeats(comparison, [news])
    return news


def _report_repeats(comparison: Comparison, standings: Collection[Standing]) -> None:
    findings, row = comparison.findings, comparison.row
    for first in (one.first for one in standings if one.first):
        findings.repeat(row, first)
    if doubts := _sentences(*(one.doubt for one in standings)):
        unsettled(findings, row, doubts, {}, {})


def _printed_after_removal(comparison: Comparison, spec: Spec) -> None:
    findings, row, removal = comparison.findings, comparison.row, spec.listing.since
    if removal.effective_date == findings.situation.day and not comparison.edition:
        findings.repeat(row, removal)
    else:
        reason = (
            f"This product is still printed, although it was removed on {long_date(removal.effective_date)}."
        )
        unsettled(findings, row, [reason], {}, row.values)


def _settled_values(comparison: Comparison) -> dict[str, str | None]:
    """The cells of a row that is new to the store. Those that cannot be settled go to review."""
    verdicts = comparison.verdicts()
    values = {
        field: verdict.value if isinstance(verdict, Printed) else verdict.new
        for field, verdict in verdicts.items()
        if not isinstance(verdict, Unsettled)
    }
    _report_unsettled(comparison, verdicts, _present(values))
    return values


def _report_unsettled(
    comparison: Comparison, verdicts: Mapping[str, Verdict], values: dict[str, str]
) -> None:
    if open_ := {field: verdict for field, verdict in verdicts.items() if isinstance(verdict, Unsettled)}:
        reasons = [verdict.reason for verdict in open_.values()]
        candidates = {field: verdict.candidates for field, verdict in open_.items()}
        unsettled(comparison.findings, comparison.row, reasons, candidates, values)


def _is_renamed(comparison: Comparison) -> bool:
    if comparison.old_key == comparison.row.key:
        return False
    spec = comparison.spec
    if spec and spec.listing.since.key == comparison.row.key:
        comparison.findings.repeat(comparison.row, spec.listing.since)
        return False
    return True


def _end_old_key(comparison: Comparison) -> None:
    row = comparison.row
    if comparison.old_key not in comparison.standing_keys:
        old_name = {"name": row.before.get("name") or ""}
        old = replace(row, product_id=row.before.get("product_id"), values=old_name)
        comparison.findings.delist(old)


def _say_changed(
    comparison: Comparison, news: dict[str, Changed], values: dict[str, str], notes: list[str]
) -> None:
    comparison.findings.say(
        "product.changed",
        comparison.row,
        severity_of(news),
        notes,
        basis=min((changed.basis for changed in news.values()), key=_STRONGEST_BASIS.index),
        changes={field: Change(old=changed.old, new=changed.new) for field, changed in news.items()},
        values=values,
    )


def _change_notes(comparison: Comparison, news: Mapping[str, Changed]) -> list[str]:
    marked = {field: changed for field, changed in news.items() if changed.basis == "redline"}
    notes = [_missed(comparison.fact(field), changed.old, changed.new) for field, changed in marked.items()]
    if marked and (unmarked := [field_label(field) for field in news if field not in marked]):
        notes.append(f"Not marked, but different from the stored spec: {', '.join(unmarked)}.")
    return _sentences(*notes, *(changed.caveat for changed in news.values()))


def _missed(fact: Fact | None, struck: str | None, inserted: str | None = None) -> str | None:
    if fact is None or same_value(fact.field, fact.value, struck):
        return None
    label = field_label(fact.field)
    if inserted and same_value(fact.field, fact.value, inserted):
        return f"The stored {label} was {inserted} already."
    return (
        f"The stored {label} was {fact.value or 'none'}, not the struck {struck or 'none'}: "
        "an earlier amendment was missed."
    )


def _present(values: Mapping[str, str | None]) -> dict[str, str]:
    return {field: value for field, value in values.items() if value is not None}


def _sentences(*sentences: str | None) -> list[str]:
    return list(dict.fromkeys(filter(None, sentences)))

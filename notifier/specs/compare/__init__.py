"""What a document says outside the known tables, held against the stored wording: a pure function.

That is its prose, its footnotes, its tables of unknown kind, and the lines that could not be read.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from notifier.specs import causes
from notifier.specs.compare.sections import (
    Section,
    Wording,
    by_section,
    has_glued_number,
    most_alike,
    wording_key,
)
from notifier.specs.document import Clause, Document, Place, Unread
from notifier.specs.drafts import Draft, review
from notifier.specs.events import Basis
from notifier.specs.figures.edits import ClauseReading, read_edits
from notifier.specs.figures.gate import Courses, Verdicts, as_supported, judge
from notifier.specs.figures.language import language
from notifier.specs.figures.pairing import with_replacements_joined
from notifier.specs.figures.products import ProductFinder
from notifier.specs.vocabulary.ids import ids_in_clause

_CONTENTS = re.compile(r"(?:\. ?){5,}\s*[0-9]+")
"""A line of the table of contents, whose page numbers change with every edition."""
_BEHIND = (
    "A second edition still prints a wording that an amendment has replaced. It may undo that amendment."
)
_MOST_IN_EDITION = 50
_MOST_UNREAD = 10
_MARKS_LOST = "The marks are lost, so the new text may still hold deleted words."
_GLUED = "This passage differs from its stored wording, and an old and a new number seem to be run together."


@dataclass(frozen=True)
class StoredText:
    """What is known when a document's clauses are compared."""

    specs: Mapping[str, Mapping[str, Mapping[str, str]]]
    """The values of the listed products, by table and key."""
    wordings: Sequence[Wording] = ()
    """Up to the document's day, oldest first."""
    courses: Courses = lambda _: ()


@dataclass
class Findings:
    """What must be said and stored because of a document's clauses."""

    stored: StoredText
    document: Document
    day: date
    """Of the clauses that have none of their own."""
    drafts: list[Draft] = field(default_factory=list)
    wordings: list[Wording] = field(default_factory=list)
    has_figures: bool = False
    verdicts: Verdicts = field(default_factory=dict)
    """The gate's, on those of the figures that are read with a field and a product."""


def compare(document: Document, stored: StoredText, day: date, *, excerpt: bool = False) -> Findings:
    """The drafts, new wordings and judged figures that a document of that day gives.

    `excerpt` says that the document may be only a part of the edition that it looks like.
    """
    findings = Findings(stored, document, day)
    if document.kind == "amendment":
        _compare_amended_clauses(findings, document.clauses)
    elif document.kind == "consolidated":
        whole = not (excerpt or document.unread_pages or document.unread)
        _compare_edition_clauses(findings, document.clauses, whole=whole)
    if document.kind != "other" or document.unread_pages:
        findings.drafts += _unread_reviews(document.unread, stored)
    return findings


def _unread_reviews(unread: Sequence[Unread], stored: StoredText) -> list[Draft]:
    """One for each line; but where a whole table fails, one for them all."""
    if not unread:
        return []
    groups: dict[tuple[str | None, str], list[Unread]] = {}
    for line in unread:
        groups.setdefault((line.table, line.reason), []).append(line)
    known = {key for specs in stored.specs.values() for key in specs}
    drafts = []
    for (table, reason), lines in groups.items():
        parts = [lines] if len(lines) > _MOST_UNREAD else [[line] for line in lines]
        for part in parts:
            text = "\n".join(line.text for line in part)
            more = f" The same goes for {len(part) - 1} more." if len(part) > 1 else ""
            ids = ids_in_clause(text, known)
            drafts.append(review(reason + more, part[0].place, table, text=text, product_ids=ids))
    return drafts


def _compare_amended_clauses(findings: Findings, clauses: Sequence[Clause]) -> None:
    sections, products = by_section(findings.stored.wordings), ProductFinder(findings.stored.specs)
    clauses = with_replacements_joined(clauses)
    changed: list[Clause] = []
    unverified: dict[str, list[Clause]] = {}
    for clause in clauses:
        section = sections.get(clause.section or "") or Section(())
        if clause.before.split() != clause.after.split():
            changed.append(_marked(findings, clause, section))
        elif not section.has(clause.after):
            _remember(findings, clause, clause.after)
            if not clause.marks_lost:
                continue
            if stored := most_alike(clause.after, section.reliable):
                changed.append(replace(clause, before=stored))
            else:
                unverified.setdefault("*" if clause.kind == "footnote" else clause.section or "", []).append(
                    clause
                )
    for edit in _gated(findings, read_edits(changed, clauses, products)):
        findings.drafts.append(
            _against_stored(edit) if edit.clause.marks_lost else _changed_draft(edit, "redline")
        )
    findings.drafts += [_unverified_draft(group, products) for group in unverified.values()]


def _compare_edition_clauses(findings: Findings, clauses: Sequence[Clause], *, whole: bool) -> None:
    sections = by_section(findings.stored.wordings)
    printed: dict[str, list[Clause]] = {}
    for clause in (clause for clause in clauses if not _CONTENTS.search(clause.after)):
        printed.setdefault(clause.section or "", []).append(clause)
    comparable = {name for name, group in printed.items() if _comparable(sections.get(name), group)}
    # The Annexes have a few numbered sections too. They do not make the first main text a later one.
    numbered = {name for name in printed if name[:1].isdigit()}
    is_later = 2 * len(numbered & comparable) >= len(numbered)
    changed: list[Clause] = []
    for name, group in printed.items():
        if name in comparable and (is_later or name not in numbered):
            # What stands before the first section belongs to the main text or to the Annexes.
            differences = _section_differences(findings, group, sections[name], whole and bool(name))
            changed += (clause for clause in differences if name or clause.before)
            continue
        for clause in group:
            _remember(findings, clause, clause.after)
            if is_later and name in numbered and name not in sections:
                changed.append(replace(clause, before=""))
    if changed:
        edits = read_edits(changed, clauses, ProductFinder(findings.stored.specs))
        findings.drafts += _edition_drafts(_gated(findings, edits))


def _gated(findings: Findings, edits: list[ClauseReading]) -> list[ClauseReading]:
    """The edits with no field but those that the gate supports. Its verdicts are added to the findings."""
    legible = [edit for edit in edits if not _is_glued(edit.clause)]
    findings.has_figures = any(edit.edited for edit in legible)
    findings.verdicts = judge(legible, findings.document, findings.day, findings.stored.courses)
    return [as_supported(edit, findings.verdicts) for edit in edits]


def _is_glued(clause: Clause) -> bool:
    return clause.marks_lost and has_glued_number(clause.before, clause.after)


def _changes_a_term(edit: ClauseReading) -> bool:
    """Whether a figure is replaced that has a field, or may have."""
    return any(figure.old and figure.new and (figure.field or edit.unsure) for figure in edit.edited)


def _edition_drafts(edits: list[ClauseReading]) -> list[Draft]:
    """Very many differences mean that the text was set anew. A changed figure is told all the same."""
    rest = [edit for edit in edits if not _changes_a_term(edit)]
    if len(rest) <= _MOST_IN_EDITION:
        return [_changed_draft(edit, "stored") for edit in edits]
    names = ", ".join(dict.fromkeys(edit.clause.section or "untitled" for edit in rest))
    reason = f"{len(rest)} passages of this edition differ from their stored wording."
    told = [_changed_draft(edit, "stored") for edit in edits if edit not in rest]
    return [*told, review(reason, rest[0].clause.place, text=f"Sections {names}")]


def _remember(findings: Findings, clause: Clause, text: str, *, outdated: bool = False) -> None:
    if text.strip():
        wording = Wording(
            clause.section or "", text, not clause.marks_lost, outdated, day=clause.effective_date
        )
        findings.wordings.append(wording)


def _marked(findings: Findings, clause: Clause, section: Section) -> Clause:
    for before, after in filter(
        None, ((clause.before, clause.after), section.rewritten(clause.before, clause.after))
    ):
        _remember(findings, clause, before, outdated=True)
        _remember(findings, clause, after)
    return replace(clause, marks_lost=False)


def _comparable(section: Section | None, clauses: list[Clause]) -> bool:
    """An earlier edition has given this section, and in this language."""
    stored = section.printed if section else []
    printed = language(" ".join(clause.after for clause in clauses))
    return bool(stored) and (printed is None or any(language(text) in (printed, None) for text in stored))


def _section_differences(
    findings: Findings, clauses: list[Clause], section: Section, whole: bool
) -> list[Clause]:
    printed = Section([Wording("", clause.after) for clause in clauses])
    languages = {language(clause.after) for clause in clauses}
    gone = [text for text in section.reliable if language(text) in languages and not printed.has(text)]
    changes = []
    for clause in (clause for clause in clauses if not section.has(clause.after)):
        if before := most_alike(clause.after, gone):
            gone.remove(before)
        if before and wording_key(clause.after) in section.amended:
            about = {"section": clause.section, "heading": clause.heading, "before": before}
            findings.drafts.append(
                replace(
                    review(_BEHIND, clause.place, text=clause.after, **about), cause=causes.LAGGING_WORDING
                )
            )
        else:
            changes.append(replace(clause, before=before or ""))
    if whole:
        given = (text for text in gone if section.current[wording_key(text)].from_edition)
        changes += [
            replace(clauses[0], before=text, after="", place=Place(clauses[0].place.page)) for text in given
        ]
    for clause in changes:
        _remember(findings, clause, clause.before, outdated=True)
        _remember(findings, clause, clause.after)
    return changes


def _changed_draft(edit: ClauseReading, basis: Basis) -> Draft:
    details = {"basis": basis, **_about(edit), "after": edit.clause.after, "figures": edit.figures}
    if edit.edited:
        details["product_events"] = []  # They are known once the figures have been through the ledger.
    if edit.unsure:
        details["candidates"] = edit.unsure
    place, day = edit.clause.place, edit.clause.effective_date
    return Draft("clause.changed", place, severity=edit.severity, notes=edit.notes, details=details, day=day)


def _against_stored(edit: ClauseReading) -> Draft:
    """For a clause that has lost its marks, and has the stored wording as `before`."""
    clause = edit.clause
    if _is_glued(clause):
        return review(_GLUED, clause.place, text=clause.after, **_about(edit))
    return replace(_changed_draft(edit, "stored"), notes=[_MARKS_LOST, *edit.notes])


def _unverified_draft(clauses: list[Clause], products: ProductFinder) -> Draft:
    first, text = clauses[0], "\n".join(clause.after for clause in clauses)
    what = "These footnotes" if first.kind == "footnote" else "This passage"
    reason = f"{what} may be edited: the marks are lost, and no wording is stored to compare with."
    several = len({clause.section for clause in clauses}) > 1
    section, heading = (None, None) if several else (first.section, first.heading)
    ids = ids_in_clause(text, products.ids)
    return review(reason, _span(clauses), section=section, heading=heading, text=text, product_ids=ids)


def _about(edit: ClauseReading) -> dict[str, Any]:
    clause = edit.clause
    about = {"section": clause.section, "heading": clause.heading, "before": clause.before}
    return about | {"product_ids": edit.product_ids} | ({"groups": edit.groups} if edit.groups else {})


def _span(clauses: list[Clause]) -> Place:
    first = clauses[0].place
    ends = [
        clause.place.lines[1] for clause in clauses if clause.place.lines and clause.place.page == first.page
    ]
    return replace(first, lines=(first.lines[0], max(ends))) if first.lines else first

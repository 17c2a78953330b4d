"""Prose, footnotes and tables of unknown kind, compared with their stored wording."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from notifier.specs.compare.findings import Draft, Findings, review
from notifier.specs.compare.prose import has_glued_number, language, most_alike, products_named
from notifier.specs.compare.situation import Wording
from notifier.specs.document import Clause, Place
from notifier.specs.events import Basis
from notifier.specs.values import text_key

_ELLIPSIS = re.compile(r"\[\s*(?:…|\.+)\s*\]")
_MOST_IN_EDITION = 50
_MARKS_LOST = "The marks are lost, so the new text may still hold deleted words."


class _Section:
    """The wordings in force under one section number."""

    def __init__(self, wordings: Sequence[Wording]) -> None:
        latest: dict[str, Wording] = {}
        for wording in wordings:
            key = _key(wording.text)
            if wording.reliable or key not in latest:
                latest[key] = wording
        self.current = {key: wording for key, wording in latest.items() if not wording.outdated}
        self.outdated = latest.keys() - self.current.keys()
        self.reliable = [wording.text for wording in self.current.values() if wording.reliable]

    @cached_property
    def _joined(self) -> str:
        return "".join(self.current)

    def has(self, text: str) -> bool:
        """Also if the text is broken into paragraphs elsewhere, or shortened by `[…]`."""
        parts = [_key(part) for part in _ELLIPSIS.split(text)]
        return all(part in self.current or _stands_in(part, self._joined, len(parts) > 1) for part in parts)


def _key(text: str) -> str:
    """A bilingual edition prints some notes twice, alike in both languages."""
    key = text_key(text)
    half = key[: len(key) // 2]
    return half if len(half) > 10 and half * 2 == key else key


def _stands_in(part: str, whole: str, shortened: bool = False) -> bool:
    """A short text, or one that ends in a figure, could match by chance: "size 10" stands in "size 100"."""
    safe = shortened or (len(part) > 40 and not part[0].isdigit() and not part[-1].isdigit())
    return safe and part in whole


def compare_amended_clauses(findings: Findings, clauses: Sequence[Clause]) -> None:
    sections, known = _sections(findings), _known_ids(findings)
    unverified: dict[str, list[Clause]] = {}
    for clause in clauses:
        section = sections.get(clause.section or "") or _Section(())
        if clause.before.split() != clause.after.split():
            _marked(findings, clause, section, known)
        elif not section.has(clause.after):
            _remember(findings, clause, clause.after)
            if not clause.marks_lost:
                continue
            if stored := most_alike(clause.after, section.reliable):
                findings.drafts.append(_against_stored(clause, stored, known))
            else:
                unverified.setdefault("*" if clause.kind == "footnote" else clause.section or "", []).append(
                    clause
                )
    findings.drafts += [_unverified(group, known) for group in unverified.values()]


def compare_edition_clauses(findings: Findings, clauses: Sequence[Clause], *, whole: bool) -> None:
    sections, known = _sections(findings), _known_ids(findings)
    printed: dict[str, list[Clause]] = {}
    for clause in clauses:
        printed.setdefault(clause.section or "", []).append(clause)
    comparable = {name for name, group in printed.items() if _comparable(sections.get(name), group)}
    drafts: list[Draft] = []
    for name, group in printed.items():
        if name in comparable:
            drafts += _section_differences(findings, group, sections[name], known, whole)
            continue
        for clause in group:
            _remember(findings, clause, clause.after)
            if comparable and name not in sections and name[:1].isdigit():
                drafts.append(_changed(replace(clause, before=""), "stored", known))
    if len(drafts) > _MOST_IN_EDITION:
        names = ", ".join(dict.fromkeys(draft.details["section"] or "untitled" for draft in drafts))
        reason = f"{len(drafts)} passages of this edition differ from their stored wording."
        drafts = [review(reason, drafts[0].place, text=f"Sections {names}")]
    findings.drafts += drafts


def _sections(findings: Findings) -> dict[str, _Section]:
    grouped: dict[str, list[Wording]] = {}
    for wording in findings.situation.wordings:
        grouped.setdefault(wording.section, []).append(wording)
    return {name: _Section(wordings) for name, wordings in grouped.items()}


def _known_ids(findings: Findings) -> set[str]:
    return {key[1] for key in findings.situation.history}


def _remember(findings: Findings, clause: Clause, text: str, *, outdated: bool = False) -> None:
    if text.strip():
        findings.wordings.append(Wording(clause.section or "", text, not clause.marks_lost, outdated))


def _marked(findings: Findings, clause: Clause, section: _Section, known: set[str]) -> None:
    replaced = _key(clause.before) in section.outdated
    if replaced and (not clause.after or _key(clause.after) in section.current):
        findings.repeated_clauses += 1
        return
    _remember(findings, clause, clause.before, outdated=True)
    _remember(findings, clause, clause.after)
    findings.drafts.append(_changed(clause, "redline", known))


def _against_stored(clause: Clause, stored: str, known: set[str]) -> Draft:
    draft = _changed(replace(clause, before=stored), "stored", known)
    if not has_glued_number(stored, clause.after):
        return replace(draft, notes=[_MARKS_LOST])
    reason = (
        "This passage differs from its stored wording, and an old and a new number seem to be run together."
    )
    details = {key: value for key, value in draft.details.items() if key not in ("basis", "after")}
    return review(reason, clause.place, text=clause.after, **details)


def _unverified(clauses: list[Clause], known: set[str]) -> Draft:
    first, text = clauses[0], "\n".join(clause.after for clause in clauses)
    footnotes = first.kind == "footnote"
    what = "These footnotes" if footnotes else "This passage"
    reason = f"{what} may be edited: the marks are lost, and no wording is stored to compare with."
    several = len({clause.section for clause in clauses}) > 1
    section, heading = (None, None) if several else (first.section, first.heading)
    ids = products_named(text, known)
    return review(reason, _span(clauses), section=section, heading=heading, text=text, product_ids=ids)


def _span(clauses: list[Clause]) -> Place:
    first = clauses[0].place
    ends = [
        clause.place.lines[1] for clause in clauses if clause.place.lines and clause.place.page == first.page
    ]
    return replace(first, lines=(first.lines[0], max(ends))) if first.lines else first


def _changed(clause: Clause, basis: Basis, known: set[str]) -> Draft:
    details = {
        "basis": basis,
        "section": clause.section,
        "heading": clause.heading,
        "before": clause.before,
        "after": clause.after,
        "product_ids": products_named(f"{clause.before} {clause.after}", known),
    }
    return Draft("clause.changed", clause.place, details=details)


def _comparable(section: _Section | None, clauses: list[Clause]) -> bool:
    """An earlier edition has given this section, and in this language."""
    stored = [wording.text for wording in section.current.values() if wording.from_edition] if section else []
    printed = language(" ".join(clause.after for clause in clauses))
    return bool(stored) and (printed is None or any(language(text) in (printed, None) for text in stored))


def _section_differences(
    findings: Findings, clauses: list[Clause], section: _Section, known: set[str], whole: bool
) -> list[Draft]:
    printed = _Section([Wording("", clause.after) for clause in clauses])
    languages = {language(clause.after) for clause in clauses}
    gone = [text for text in section.reliable if language(text) in languages and not printed.has(text)]
    changes = []
    for clause in (clause for clause in clauses if not section.has(clause.after)):
        if before := most_alike(clause.after, gone):
            gone.remove(before)
        changes.append(replace(clause, before=before or ""))
    if whole:
        given = (text for text in gone if section.current[_key(text)].from_edition)
        changes += [
            replace(clauses[0], before=text, after="", place=Place(clauses[0].place.page)) for text in given
        ]
    for clause in changes:
        _remember(findings, clause, clause.before, outdated=True)
        _remember(findings, clause, clause.after)
    return [_changed(clause, "stored", known) for clause in changes]

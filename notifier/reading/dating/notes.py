"""Footnotes that date what carries their sign, and nothing else."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby

from notifier.reading.dating.blocks import LETTER_SIGNS, BlockRole, TextBlock, note_sign, plain_sign
from notifier.reading.dating.cells import column_headed
from notifier.reading.dating.outline import STALE, DatingOutline, Rank
from notifier.specs.dates.changes import DatableChange, DateClaim, doubt_rows
from notifier.specs.dates.scope import Scope
from notifier.specs.dates.spelling import find_dates
from notifier.specs.dates.terms import Term, open_days, terms_of
from notifier.specs.dates.vocabulary import APPLIES, CHANGES, NOT_YET_KNOWN, TAKES_EFFECT
from notifier.specs.document import Clause, Row
from notifier.specs.trading_days import trading_days_on
from notifier.specs.values import squash
from notifier.specs.vocabulary.sentences import sentences_in_rules

_FROM = re.compile(r"(?i)\b(?:as of|from|starting|ab|zum|per|w\.e\.f|first trading day|erster handelstag)\b")
_GOES_ON = re.compile(r"This change|It |Diese Änderung|Sie ")
_NUMBERED_ITEM = re.compile(r"(?:The |Die )?(?:[Aa]mendments|Changes|Änderungen|Annex|Part|Teil)\b")
_UNTIL = re.compile(r"(?i)\b(?:until|till|up to|bis)(?: and including| einschlie\w+| zum| the)* $")
_OLD_HOLDS = re.compile(
    r"(?i)\b(?:remains?|previous|old|continues?|current|bisherig\w*|weiterhin|alte\w?|bleibt)\b"
)
_GERMAN = re.compile(r"(?i)\b(?:ab|am|zum)\b")
_THIS_ONE = re.compile(r"(?i)\b(?:th(?:is|ese)|diese|already|bereits|retroactive\w*|r\w+ckwirkend)\b")
_NOUN = re.compile(r"(?:The|Die|Der|Das|First|Erster) ")
_PLURAL = re.compile(r"(?i)\b(?:changes|amendments|änderungen|row|zeile|product|produkt)\b")
_SYMBOLS = rf"\*{{1,8}}+|[†‡#]{{1,3}}+|[⁰¹²³⁴⁵⁶⁷⁸⁹]{{1,2}}+|{LETTER_SIGNS}|\[\d\d?\]"
_IN_PROSE = re.compile(_SYMBOLS)
_IN_CELLS = re.compile(rf"{_SYMBOLS}|\(\d\d?\)|(?<=[ a-zA-Z])\d\)")
"""In prose, (1) refers to a paragraph."""


@dataclass(frozen=True)
class Bearer:
    """A footnote's sign in a row, a clause or a heading, and the changes that it stands for."""

    sign: str
    at: float
    changes: list[DatableChange]
    row: list[DatableChange]
    """With the other edited cells of the same row."""
    is_direct: bool = True
    """The sign is on the change itself, and not on a heading above it."""
    sure: bool = True


@dataclass(eq=False)
class Note:
    sign: str
    blocks: list[TextBlock]
    bearers: list[Bearer] = field(default_factory=list)

    @cached_property
    def text(self) -> str:
        text = " ".join(block.text for block in self.blocks)
        sign = note_sign(text)
        return text[sign[1] if sign else 0 :]


def read_notes(outline: DatingOutline, blocks: list[TextBlock]) -> list[Note]:
    """The notes in the document.

    A number opens a note only where something refers to it, or where it can be no numbered paragraph.
    """
    notes = list(_notes(blocks))
    if any(re.search(r"\d", note.text) or NOT_YET_KNOWN.search(note.text) for note in notes):
        by_sign: dict[str, list[Note]] = {}
        for note in notes:
            by_sign.setdefault(note.sign, []).append(note)
        for bearer in bearers(outline):
            if meant := _note_for(outline, bearer, by_sign.get(bearer.sign, [])):
                meant.bearers.append(bearer)
    return [note for note in notes if note.bearers or not _is_numbered_paragraph(note)]


def claim_by_notes(outline: DatingOutline, notes: list[Note], general: date | None) -> None:
    for note in notes:
        sentences = sentences_in_rules(note.text)
        terms = [
            term
            for sentence in sentences
            for term in terms_of(sentence, general)
            if _is_current(term, general)
        ]
        # "Unlike the rest (18 January), this change takes effect on 22 March."
        terms = [term for term in terms if term.readings != (general,)] or terms
        for term in terms:
            if term.readings:
                _claim(outline, note, term)
            elif note.bearers:
                outline.cannot_read(note.blocks[0])
        if not terms:
            _claim_indirectly(note, general)


def _notes(blocks: list[TextBlock]) -> Iterator[Note]:
    note: Note | None = None
    for block in blocks:
        if block.role is BlockRole.NOTE and (sign := note_sign(block.text)):
            yield (note := Note(sign[0], [block]))
        elif note and block.role is BlockRole.TEXT and _belongs_to(note, block):
            note.blocks.append(block)
        else:
            note = None


def _belongs_to(note: Note, block: TextBlock) -> bool:
    """A further sentence, or the translation, which has no sign of its own."""
    last = note.blocks[-1]
    other_language = bool(_GERMAN.search(last.text)) != bool(_GERMAN.search(block.text))
    is_translation = other_language and _days(block.text) and _days(block.text) == _days(last.text)
    return block.at == last.last + 1 and bool(
        (is_translation and len(note.blocks) == 1) or _GOES_ON.match(block.text)
    )


def _days(text: str) -> set[date | None]:
    return {printed.day for printed in find_dates(text)}


def _is_numbered_paragraph(note: Note) -> bool:
    opening = note.blocks[0].text
    return opening[0] == "(" or (opening[0].isalnum() and _NUMBERED_ITEM.match(note.text) is not None)


def _note_for(outline: DatingOutline, bearer: Bearer, notes: list[Note]) -> Note | None:
    """Each annex or page can use a sign anew. Failing a note there, one at the end is meant."""
    start, end = outline.section_at(bearer.at)
    after = next((note for note in notes if note.blocks[0].at > bearer.at), None)
    before = next((note for note in reversed(notes) if start <= note.blocks[0].at < bearer.at), None)
    if after and after.blocks[0].at < end:
        return after
    if before or not after or after.blocks[0].at >= outline.amendment_at(bearer.at)[1]:
        return before
    # The signs in an excerpt's column headings refer to notes that it leaves out.
    return after if bearer.is_direct else None


def _is_current(term: Term, general: date | None) -> bool:
    """Many a note recalls when an earlier amendment took effect."""
    if general is None or not term.readings or max(term.readings) >= general:
        return True
    is_recent = max(term.readings) > general - STALE
    return is_recent and _has_cue(term.words) and _THIS_ONE.search(term.words) is not None


def _has_cue(words: str) -> bool:
    return any(cue.search(words) for cue in (TAKES_EFFECT, APPLIES, _FROM, CHANGES))


def _claim(outline: DatingOutline, note: Note, term: Term) -> None:
    scope, at = outline.scopes.read(term.words), note.blocks[0].at
    amendment = outline.within(outline.amendment_at(at)) if scope.products else []
    if named := [change for change in amendment if scope.closeness(change) is not None]:
        _add(named, DateClaim(term.readings, (Rank.NOTE, 2)))
    elif note.bearers:
        _claim_bearers(note, term, scope)
    elif CHANGES.search(term.words) or scope.is_bare:
        # Its sign was not found. Where marks are lost, a raised 1 behind 10 reads as 101.
        start = min(outline.page_at(at).start, outline.section_at(at)[0])
        _add(outline.within((start, at)), DateClaim(term.readings, (Rank.NOTE,), sure=False))


def _claim_bearers(note: Note, term: Term, scope: Scope) -> None:
    # "The merger takes effect on …" need not be the day of the change.
    is_other_event = _NOUN.match(term.words) or not _has_cue(term.words)
    speaks_of_changes = scope.is_bare or scope.is_named or CHANGES.search(term.words)
    is_clear = speaks_of_changes or not is_other_event
    has_direct = any(bearer.is_direct for bearer in note.bearers)
    for bearer in (bearer for bearer in note.bearers if bearer.sure or not has_direct):
        meant = [change for change in bearer.row if scope.subjects and scope.closeness(change) is not None]
        changes = meant or (bearer.row if _PLURAL.search(term.words) else bearer.changes)
        rank = (Rank.NOTE, bearer.is_direct + bool(meant))
        _add(changes, DateClaim(term.readings, rank, bool(is_clear and bearer.sure)))


def _claim_indirectly(note: Note, general: date | None) -> None:
    """It may say until when the old value holds, name a day in other words, or leave the day open."""
    changes = [change for bearer in note.bearers if bearer.is_direct for change in bearer.changes]
    ends = [
        printed.day for printed in find_dates(note.text, general) if _UNTIL.search(note.text[: printed.start])
    ]
    last = ends[0] if ends and _OLD_HOLDS.search(note.text) else None
    if last and (not general or last >= general):
        day = trading_days_on(last, 1)
        _add(changes, DateClaim((day,), (Rank.NOTE,), sure=False))
    elif later := {day for day in open_days(note.text, general) if general and day > general}:
        _add(changes, DateClaim(tuple(later), (Rank.NOTE,), sure=False))
    elif NOT_YET_KNOWN.search(note.text) and _has_cue(note.text):
        doubt_rows(changes, f"A footnote leaves open when this takes effect: “{note.text[:200]}”")


def _add(changes: list[DatableChange], claim: DateClaim) -> None:
    for change in changes:
        change.claims.append(claim)


def bearers(outline: DatingOutline) -> Iterator[Bearer]:
    for _, group in groupby(outline.changes, lambda change: id(change.item)):
        cells = list(group)
        if isinstance(cells[0].item, Row) or cells[0].is_edited:
            yield from _bearers_in_change(cells, outline.at[cells[0]])
    for block in outline.blocks:
        if block.role in (BlockRole.HEADING, BlockRole.TEXT):
            yield from _bearers_in_heading(outline, block)


def _bearers_in_change(cells: list[DatableChange], at: float) -> Iterator[Bearer]:
    item = cells[0].item
    text = item.text if isinstance(item, Row) else item.after or item.before
    pattern = _IN_PROSE if isinstance(item, Clause) and item.kind != "row" else _IN_CELLS
    for sign in pattern.finditer(text):
        if isinstance(item, Row) or (sign.start() and item.kind != "footnote"):
            yield Bearer(plain_sign(sign[0]), at, _cells_before(cells, text[: sign.start()]), cells)


def _cells_before(cells: list[DatableChange], text: str) -> list[DatableChange]:
    """The edited cell that ends with this text. A sign on the name, the ID or a plain cell means them all."""
    row = cells[0].item
    if len(cells) == 1 or not isinstance(row, Row):
        return cells
    end = squash(_IN_CELLS.sub("", text))
    ending_so = [
        c for c in cells if c.column and c.column != "name" and end.endswith(_printings(row, c.column))
    ]
    # Two cells can be edited alike. The first has then been printed once.
    count = (
        max((end.count(printing) for printing in _printings(row, ending_so[0].column or "")), default=0)
        if ending_so
        else 0
    )
    return [ending_so[min(max(count, 1), len(ending_so)) - 1]] if ending_so else cells


def _printings(row: Row, field: str) -> tuple[str, ...]:
    old, new = map(squash, row.fused.get(field) or (row.before.get(field) or "", row.values.get(field, "")))
    if old + new in squash(row.text) or new + old in squash(row.text):
        return old + new, new + old
    return tuple(filter(None, (new, old)))


def _bearers_in_heading(outline: DatingOutline, block: TextBlock) -> Iterator[Bearer]:
    signs = list(_IN_PROSE.finditer(block.text))
    if not signs:
        return
    below = outline.within((block.at, outline.section_at(block.at)[1]))
    rows = [change for change in below if isinstance(change.item, Row)]
    for sign in signs:
        if block.role is BlockRole.HEADING:
            yield Bearer(plain_sign(sign[0]), block.at, below, below, is_direct=False)
            continue
        column = column_headed(rows[0].item, block.text[: sign.start()]) if rows else None
        under = [c for c in rows if not column or column.field in (c.column, "name")]
        yield Bearer(plain_sign(sign[0]), block.at, under, under, is_direct=False, sure=column is not None)

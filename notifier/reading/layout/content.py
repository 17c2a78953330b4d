"""What has been read so far, and the section that the reading is in."""

from dataclasses import dataclass, field
from typing import Literal

from notifier.reading.furniture import is_closing, is_ellipsis, is_footnote
from notifier.reading.headings import is_title_of
from notifier.reading.layout.blocks import Paragraph
from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import MarkedWording, spelled, wording_of
from notifier.reading.sections import read_section
from notifier.specs.document import Clause, Edit, Passage, Place, Row, Unread
from notifier.specs.tables import Table

_SIGNATURES = 8
"""So many paragraphs can follow the closing formula."""


@dataclass(slots=True)
class Content:
    rows: list[PrintedRow] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    doubted: list[Unread] = field(default_factory=list)
    """Clauses that a person may see otherwise than they were read."""
    without_id: list[Row] = field(default_factory=list)
    """Deleted rows of which a balloon shows only the name."""
    footnotes: dict[tuple[str, str], str] = field(default_factory=dict)
    """The paragraphs under known tables that open with a sign, by table and sign."""
    lines: dict[int, list[str]] = field(default_factory=dict)
    """For each page, its text outside the data rows of known tables, as it reads after the edits."""
    passages: list[Passage] = field(default_factory=list)
    has_changes: bool = False
    """Something is struck, or a table's row is marked. Other underlining may be mere emphasis."""
    section: str | None = None
    heading: str | None = None
    title: str = ""
    """What stands above the next table: the section's heading and the last paragraph."""
    _closing: int = 0

    def add_paragraph(self, paragraph: Paragraph) -> bool:
        """Takes in a paragraph, and returns whether it opens a section."""
        wording, place = paragraph.wording, paragraph.sheet.place(paragraph.box)
        text = spelled(wording.after or wording.before)
        self.note(place.page, text)
        self.add_edit(wording, place)
        self._add_doubts([wording], place)
        if is_ellipsis(text) and is_ellipsis(wording.printed):
            return False
        bare_heading = read_section(text)
        # A heading that fills its line runs into the text below it.
        section = bare_heading or read_section(wording_of(paragraph.lines[:1]).after)
        if section:
            self.section, self.heading = section[0], section[1] or None
        self._closing = _SIGNATURES if is_closing(text) else 0 if section else max(self._closing - 1, 0)
        self.title = f"{self.section or ''} {self.heading or ''} {text[:200]}"
        if wording.marked or not (self._closing or bare_heading):
            kind: Literal["footnote", "paragraph"] = "footnote" if is_footnote(text) else "paragraph"
            before, after = spelled(wording.before), spelled(wording.after)
            self.clauses.append(Clause(kind, self.section, self.heading, before, after, place))
        return section is not None

    def drop_title(self, table: Table) -> None:
        """Takes back the last clause if it is only the unmarked line that names the table below it."""
        last = self.clauses[-1] if self.clauses else None
        if not last or last.kind != "paragraph":
            return
        is_plain_phrase = last.before == last.after and not last.after.endswith(".")
        if is_plain_phrase and self.title.endswith(last.after) and is_title_of(table, last.after):
            self.clauses.pop()

    def add_row_clause(self, cells: list[MarkedWording], headings: list[str], place: Place) -> None:
        before, after = (
            " | ".join(map(spelled, texts)) if any(texts) else ""
            for texts in ([cell.before for cell in cells], [cell.after for cell in cells])
        )
        heading = ": ".join(filter(None, (self.heading, " | ".join(headings)))) or None
        self.clauses.append(Clause("row", self.section, heading, before, after, place))
        self._add_doubts(cells, place)

    def _add_doubts(self, wordings: list[MarkedWording], place: Place) -> None:
        if doubts := [doubt for wording in wordings for doubt in wording.doubts]:
            text = " | ".join(spelled(wording.printed) for wording in wordings)
            self.doubted.append(Unread(place, text, None, doubts[0]))

    def add_edit(self, wording: MarkedWording, place: Place) -> None:
        if wording.marked:
            self.edits.append(Edit(place, spelled(wording.before), spelled(wording.after)))
            self.has_changes |= wording.has_deletions

    def note(self, page: int, text: str) -> None:
        self.lines.setdefault(page, []).append(text)

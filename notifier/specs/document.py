"""What a reader found in a document, before any comparison with stored specs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from notifier.specs.values import text_key

DocumentKind = Literal["amendment", "consolidated", "other"]
Mark = Literal["added", "removed", "changed"]
SpecKey = tuple[str, str]


def spec_key(table: str, product_id: str | None, name: str) -> SpecKey:
    """A spec is known by table and product ID; in a table without IDs, by its name."""
    return table, product_id or text_key(name)


@dataclass(frozen=True, slots=True)
class Place:
    """Where something is printed. Pages and lines count from 1."""

    page: int
    box: tuple[float, float, float, float] | None = None
    """In a PDF: left, top, right and bottom in points, from the top left of the page as displayed."""
    lines: tuple[int, int] | None = None
    """In a text file: the first and last line."""


@dataclass(slots=True)
class Row:
    """One printed row of a known table."""

    table: str
    product_id: str | None
    place: Place
    text: str
    """The row as printed, old and new characters alike."""
    values: dict[str, str]
    """The values after the edit; for a struck row, the struck values."""
    mark: Mark | None = None
    before: dict[str, str | None] = field(default_factory=dict)
    """For a changed row, the old value of each edited field, `product_id` included; None if it had none.

    A field that is here and in neither `values` nor `unclear` was deleted.
    """
    marks_lost: bool = False
    """The row comes from a text or scan, where old and new characters look alike."""
    fused: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Cells that hold two values, in printed order. Their fields are absent from `values`."""
    unclear: list[str] = field(default_factory=list)
    """Fields, `product_id` included, that are damaged or have several readings.

    What `values` or `fused` holds for them is a best reading and never a fact.
    """
    candidates: dict[str, list[str]] = field(default_factory=dict)
    """The possible readings of unclear fields."""
    doubts: list[str] = field(default_factory=list)
    """Why the row as a whole is no fact, in sentences. It stores nothing, and becomes a review."""
    effective_date: date | None = None
    """From its footnote, part or annex. None where the document's date applies."""
    taken_back: bool = False
    """It is both underlined and struck. Unless the product is stored, it was inserted and deleted again."""
    blank: list[str] = field(default_factory=list)
    """The fields that it is known not to have: other rows print them, such as "incl. W"."""

    @property
    def key(self) -> SpecKey:
        return spec_key(self.table, self.product_id, self.values.get("name") or self.text)


@dataclass(slots=True)
class Clause:
    """A paragraph, a footnote, or a row of a table of unknown kind (its cells joined by " | ")."""

    kind: Literal["paragraph", "footnote", "row"]
    section: str | None
    """The number it stands under, such as "2.6.11" or "Annex C"."""
    heading: str | None
    """That section's title; for a row, followed by the table's column headings."""
    before: str
    after: str
    """Equal to `before` where nothing is marked, or the marks are lost."""
    place: Place
    marks_lost: bool = False
    effective_date: date | None = None
    """From its footnote, part or annex. None where the document's date applies."""


@dataclass(slots=True)
class Edit:
    """A marked cell or paragraph of a PDF, whole, before and after."""

    place: Place
    before: str
    after: str


@dataclass(slots=True)
class Unread:
    """Something that may hold a change and could not be read."""

    place: Place
    text: str
    table: str | None = None
    """The known table it stands in. That table was then not read whole."""
    reason: str = "This line looks like a table row and could not be read."


@dataclass(frozen=True, slots=True)
class Passage:
    """A line, a paragraph or a table's row, as it reads after the edits."""

    place: Place
    text: str


@dataclass(slots=True)
class Document:
    kind: DocumentKind
    pages: int = 0
    closing_date: date | None = None
    """From the closing formula, "tritt am … in Kraft"."""
    header_date: date | None = None
    """From the page header, which can be stale."""
    titled: bool = False
    """A page header or a title says that this is (part of) the Contract Specifications."""
    rows: list[Row] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    """All text outside known tables, marked or not, but for legend, page furniture and closing formula."""
    edits: list[Edit] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    unread_pages: list[int] = field(default_factory=list)
    """Pages that could not be read at all. An entry of `unread` says why."""
    other_dates: list[date] = field(default_factory=list)
    """Later dates that may as well apply to the changes that have none of their own."""
    recognised_pages: list[int] = field(default_factory=list)
    """Pages whose words were recognised in a picture, and may be misread."""
    passages: list[Passage] = field(default_factory=list)
    """For `reading.dating`: all text in reading order, with page headers, titles and closing formulas.

    Their places are of the same sort as those of the rows on their page. Rows of known tables may be missing.
    """

    @property
    def effective_date(self) -> date | None:
        return self.closing_date or self.header_date

    @property
    def marks_lost(self) -> bool:
        return any(row.marks_lost for row in self.rows) or any(clause.marks_lost for clause in self.clauses)

    def to_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "effective_date": self.effective_date.isoformat() if self.effective_date else None,
            "pages": self.pages,
            "other_dates": [day.isoformat() for day in self.other_dates],
            "rows": [_row_json(row, self.effective_date) for row in self.rows],
            "edits": [{"page": e.place.page, "before": e.before, "after": e.after} for e in self.edits],
            "unread": [{"page": u.place.page, "text": u.text, "reason": u.reason} for u in self.unread],
        }


def by_table(rows: Iterable[Row]) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {}
    for row in rows:
        tables.setdefault(row.table, []).append(row)
    return tables


def _row_json(row: Row, general: date | None) -> dict[str, Any]:
    day = row.effective_date or general
    return {
        "table": row.table,
        "product_id": row.product_id,
        "page": row.place.page,
        "values": row.values,
        "fused": {name: list(halves) for name, halves in row.fused.items()},
        "unclear": row.unclear,
        "candidates": row.candidates,
        "mark": row.mark,
        "before": row.before,
        "effective_date": day.isoformat() if day else None,
        "doubts": row.doubts,
    }

"""Deletions in balloons that have no place in the text: whole rows, and text that Word cut short."""

import re
from dataclasses import replace

from notifier.reading.layout.blocks import MarginDeletion, PageLayout
from notifier.reading.layout.cells import values_of
from notifier.reading.layout.content import Content
from notifier.reading.layout.cover import text_of
from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import MarkedWording, spelled
from notifier.specs.document import Edit, Row, Unread

# The labels of Word's balloons.
DELETION = (
    r"Deleted(?! Cells)|(?:hat g|G)elöscht\b"
    r"|Moved (?:up|down)(?: \[\d+\])?|(?:\[\d+\] )?nach \w+ verschoben(?: \[\d+\])?"
)
REMARK = (
    r"Formatted(?: Table)?|(?:hat f|F)ormatiert(?:e Tabelle)?|(?:Comment(?:ed)?|Komment(?:ar|iert)) \[\w+\]"
    r"|Field Code Changed|Feldfunktion geändert|(?:Inserted|Deleted|Merged|Split) Cells|Style Definition"
    r"|Moved \(insertion\)(?: \[\d+\])?|(?:\[\d+\] )?verschoben \(Einfügung\)"
)
_ENTRY = re.compile(
    rf"(?:Page|Seite) \d+: \[(\d+)\] (?:({DELETION})|{REMARK})(?:.*?\d:\d\d(?::\d\d)?(?: [AP]M)?)?"
)
_NEAR = 60.0
_REASON = "A balloon shows that this text is deleted, but not where."


def take_overflow(pages: list[PageLayout]) -> None:
    """Completes the balloons that Word cut short, and empties the pages on which it lists their text."""
    start = next(
        (i for i, page in enumerate(pages) if page.blocks and _ENTRY.match(text_of(page.blocks[0]))), None
    )
    if start is None:
        return
    text = spelled(" ".join(text_of(block) for page in pages[start:] for block in page.blocks))
    parts = _ENTRY.split(text)
    whole = {
        number: words.strip()
        for number, deleted, words in zip(parts[1::3], parts[2::3], parts[3::3], strict=True)
        if deleted
    }
    for page in pages[start:]:
        page.blocks.clear()
    for deletion in (deletion for page in pages for deletion in page.deletions):
        if words := whole.get(deletion.number or ""):
            deletion.text, deletion.cut_short = words, False


def add_deletions(pages: list[PageLayout], content: Content) -> None:
    """Adds each balloon's deletion to `content`: as struck rows where it reads as such, else as unread."""
    for deletion in (deletion for page in pages for deletion in page.deletions):
        content.has_changes = True
        content.edits.append(Edit(deletion.place, deletion.text, ""))
        beside = _row_beside(deletion, content.rows)
        if beside and (rows := _struck_rows(deletion, beside)):
            content.rows += rows
        elif beside and deletion.cut_short:
            row = Row(
                beside.table.key, None, deletion.place, deletion.text, {"name": deletion.text}, "removed"
            )
            row.unclear = ["product_id"]
            content.without_id.append(row)
        else:
            content.unread.append(
                Unread(deletion.place, deletion.text, beside.table.key if beside else None, _REASON)
            )


def _row_beside(deletion: MarginDeletion, rows: list[PrintedRow]) -> PrintedRow | None:
    def distance(row: PrintedRow) -> float:
        row_box, balloon = row.place.box, deletion.place.box
        return (
            abs(row_box[1] - balloon[1])
            if row_box and balloon and row.place.page == deletion.place.page
            else _NEAR
        )

    return min((row for row in rows if distance(row) < _NEAR), key=distance, default=None)


def _struck_rows(deletion: MarginDeletion, model: PrintedRow) -> list[PrintedRow]:
    """The rows in the text, if all of it is names, each with an ID and one word for every other column."""
    columns = [model.key_column, *(column for column, _ in model.cells[1:])]
    words, rows, start = deletion.text.split(), [], 0
    for index in range(len(words) - len(columns) + 1):
        tail = words[index : index + len(columns)]
        if index > start and len(columns) > 3 and all(map(values_of, columns, tail)):
            name, key, *others = (
                MarkedWording(text, text, "", True, True) for text in (" ".join(words[start:index]), *tail)
            )
            cells = [(model.cells[0][0], name), *zip(columns[1:], others, strict=True)]
            text = " ".join([name.printed, *tail])
            rows.append(
                replace(model, place=deletion.place, text=text, key=key, cells=cells, merged=[], doubts=())
            )
            start = index + len(columns)
    return rows if start == len(words) else []

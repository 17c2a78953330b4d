"""A Word file's bytes as a Document."""

from dataclasses import replace

from notifier.errors import InputError
from notifier.reading.layout.blocks import Pages
from notifier.reading.layout.reader import read_layouts
from notifier.reading.word.body import WordBody
from notifier.reading.word.layout import lay_out
from notifier.reading.word.parts import open_parts
from notifier.specs.document import Clause, Document, Edit, Place, Row, Unread

_PICTURE = "A picture or an embedded file stands among the text. What it shows was not read."


def read_word(data: bytes, name: str, *, max_pages: int) -> Document:
    body = WordBody(open_parts(data, name))
    story = body.story()
    count = body.runs.page
    if count > max_pages:
        raise InputError(f"{name}: {count:,} pages are more than the limit of {max_pages:,}")
    pictures = [Unread(Place(page), "", None, _PICTURE) for page in dict.fromkeys(body.runs.pictures)]
    document = read_layouts(Pages(count, [lay_out(story, body.margins())], inserts=pictures))
    # The boxes are made up, and there is no page to find them on.
    placed: list[Row | Clause | Edit | Unread] = [
        *document.rows,
        *document.clauses,
        *document.edits,
        *document.unread,
    ]
    for each in placed:
        each.place = replace(each.place, box=None)
    return document

"""All text of the laid-out pages in reading order, for the step that dates the changes."""

from collections.abc import Iterator

from notifier.reading.layout.blocks import Block, PageLayout, Paragraph
from notifier.reading.layout.redline import spelled
from notifier.specs.document import Passage, Place

_MOST_VALUES = 4
"""A row with more is a product's. Only its place is needed."""


def passages_of(pages: list[PageLayout]) -> list[Passage]:
    return [passage for page in pages for passage in _passages(page)]


def _passages(page: PageLayout) -> Iterator[Passage]:
    heads: dict[int, list[str]] = {}
    for index, line in enumerate(page.furniture):
        heads.setdefault(page.furniture_at.get(index, 0), []).append(spelled(line.after or line.before))
    number = page.number
    for index, block in enumerate(page.blocks):
        number = block.sheet.number
        yield from (Passage(Place(number), text) for text in heads.pop(index, ()))
        yield Passage(block.sheet.place(block.box), _text(block))
    yield from (Passage(Place(number), text) for texts in heads.values() for text in texts)


def _text(block: Block) -> str:
    if isinstance(block, Paragraph):
        return spelled(block.wording.after)
    if block.values > _MOST_VALUES:
        return ""
    return " | ".join(spelled(cell.wording.after) for cell in block.filled if cell.wording.after)

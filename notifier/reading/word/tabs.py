"""Tables that are typed as paragraphs, with tabs between the cells."""

from dataclasses import replace
from itertools import groupby

from notifier.reading.word.story import Story, TableCell, WordParagraph, WordTable

_FEWEST_CELLS = 5
"""A numbered paragraph in two languages has four."""
_WIDTH = 60.0


def with_tabbed_tables(story: Story) -> Story:
    with_tables: Story = []
    for is_tabbed, parts in groupby(story, _is_tabbed):
        group = list(parts)
        with_tables += (
            _table([part for part in group if isinstance(part, WordParagraph)]) if is_tabbed else group
        )
    return with_tables


def _is_tabbed(part: WordParagraph | WordTable) -> bool:
    return (
        isinstance(part, WordParagraph)
        and not part.ends_section
        and part.text.count("\t") >= _FEWEST_CELLS - 1
    )


def _table(lines: list[WordParagraph]) -> Story:
    """Tabs tell the column of a lone cell only if the full lines have just one between two cells."""
    split = [_cells(line) for line in lines]
    filled = [[cell for cell in cells if cell.text.strip()] for cells in split]
    width = max(map(len, filled))
    if width < _FEWEST_CELLS:
        return list(lines)
    has_stops = all(
        cells[:width] == with_text
        for cells, with_text in zip(split, filled, strict=True)
        if len(with_text) == width
    )
    story: Story = []
    for line, cells, with_text in zip(lines, split, filled, strict=True):
        if len(with_text) < width and not (has_stops and len(cells) <= width):
            story.append(line)
            continue
        row = (
            with_text
            if len(with_text) == width
            else cells + [WordParagraph(line.page)] * (width - len(cells))
        )
        if not story or not isinstance(table := story[-1], WordTable):
            story.append(table := WordTable([]))
        table.rows.append(
            (line.page, [TableCell(_WIDTH * n, _WIDTH * (n + 1), [c]) for n, c in enumerate(row)])
        )
    return story


def _cells(line: WordParagraph) -> list[WordParagraph]:
    cells = [WordParagraph(line.page)]
    for stretch in line.stretches:
        first, *rest = stretch.text.split("\t")
        cells[-1].stretches.append(replace(stretch, text=first))
        cells += [WordParagraph(line.page, [replace(stretch, text=text)]) for text in rest]
    return cells

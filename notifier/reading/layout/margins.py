"""Page headers, footers and the legend, which are set aside however they are marked."""

import re
from collections import defaultdict
from itertools import compress

from notifier.reading.furniture import is_ellipsis, is_footnote, is_legend, is_page_furniture
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import PageLayout, Paragraph, Sheet, TableRow
from notifier.reading.layout.lines import Line, box_of, chunks_of, pitch
from notifier.reading.layout.redline import MarkedWording, printed, spelled, wording_of
from notifier.reading.layout.shapes import Box
from notifier.reading.sections import read_section

_PAGE_NUMBER = re.compile(r"[-– ]*(\d{1,4}|[ivxl]{1,7})(?: ?/ ?\d{1,4})?[-– ]*")
_LEGEND_START = re.compile(r"\W*\w+(?:ments|ions|ges|ungen)\b", re.IGNORECASE)
_LEGEND_LINES = 4


def without_furniture(lines: list[Line], sheet: Sheet, furniture: list[MarkedWording]) -> list[Line]:
    """The lines that are no header, footer or legend. Those are added to `furniture`."""
    kept: list[Line] = []
    index = 0
    while index < len(lines):
        line = lines[index]
        if count := _legend_length(lines[index : index + _LEGEND_LINES]):
            furniture.append(wording_of(lines[index : index + count]))
        elif kept and len(printed(line).split()) == 1 and _wraps(kept[-1], line):
            kept.append(line)
        elif rest := _without_furniture(line, sheet, furniture):
            kept.append(rest)
        index += count or 1
    return kept


def is_furniture_row(row: TableRow) -> bool:
    """Whether the row is a page header.

    Eurex sets that as a table, in which one cell may hold a logo's words.
    """
    if row.values > 1:
        return False
    known = sum(_is_known(cell.wording, row.box, row.sheet) or is_legend(cell.text) for cell in row.filled)
    return 2 * known > len(row.filled)


def _wraps(upper: Line, line: Line) -> bool:
    """A last word, such as "Public" or "100", that ends the text above."""
    word = printed(line)
    return (word.isalpha() or word.isdigit()) and pitch(upper, line) <= tol.LINE_PITCH_EM


def _without_furniture(line: Line, sheet: Sheet, furniture: list[MarkedWording]) -> Line:
    if _is_furniture(wording := wording_of([line]), box_of([line]), sheet):
        furniture.append(wording)
        return []
    chunks = chunks_of(line, tol.WIDE_GAP_EM)
    if not 1 < len(chunks) < 4:
        return line
    # A footer has the document's code on the left and something else on the right.
    wordings = [wording_of([chunk]) for chunk in chunks]
    known = [_is_known(wording, box_of([line]), sheet) for wording in wordings]
    furniture += compress(wordings, known)
    return [run for chunk, is_known in zip(chunks, known, strict=True) if not is_known for run in chunk]


def drop_running_lines(pages: list[PageLayout]) -> None:
    """Sets aside what stands at the same place in the margin of most pages, whatever it says."""
    repeats: dict[tuple[str, int], list[tuple[PageLayout, Paragraph]]] = defaultdict(list)
    for page in pages:
        for block in page.blocks:
            if isinstance(block, Paragraph) and _could_run(block):
                edge = min(block.box.top, block.sheet.frame.size[1] - block.box.bottom)
                repeats[re.sub(r"\d+", "#", block.wording.printed), round(edge / 6)].append((page, block))
    for occurrences in repeats.values():
        if _is_running([block.wording for _, block in occurrences], len(pages)):
            for page, block in occurrences:
                page.blocks[:] = [other for other in page.blocks if other is not block]
                page.furniture.append(block.wording)


def _is_running(wordings: list[MarkedWording], pages: int) -> bool:
    """Lines that differ in their numbers could be clauses, so it takes more to set marked ones aside."""
    same = len({wording.printed for wording in wordings}) == 1
    if any(wording.marked for wording in wordings):
        return len(wordings) >= max(2 if same else 4, 0.7 * pages)
    return (same or len(wordings[0].printed) < 80) and len(wordings) >= max(2, min(pages / 2, 5))


def _could_run(block: Paragraph) -> bool:
    text = block.wording.printed
    if not _in_margin(block.box, block.sheet, tol.MARGIN_SHARE):
        return False
    return not (is_ellipsis(text) or is_footnote(text) or read_section(text))


def _legend_length(lines: list[Line]) -> int:
    """A bilingual legend wraps anywhere."""
    if not _LEGEND_START.match(printed(lines[0])):
        return 0
    return next((n for n in range(len(lines), 0, -1) if is_legend(wording_of(lines[:n]).printed)), 0)


def _is_furniture(wording: MarkedWording, box: Box, sheet: Sheet) -> bool:
    if number := _PAGE_NUMBER.fullmatch(wording.printed):
        # Any other number may be the end of a value. If it does count pages, it is a running line.
        counts = not number[1].isdecimal() or int(number[1]) == sheet.number
        return counts and _in_margin(box, sheet, tol.MARGIN_SHARE)
    return _is_known(wording, box, sheet)


def _is_known(wording: MarkedWording, box: Box, sheet: Sheet) -> bool:
    """In the middle of a page, the words of the header are a sentence that cites the title."""
    text = spelled(wording.after or wording.before)
    return (not text.strip("* ") or _in_margin(box, sheet, tol.HEADER_SHARE)) and is_page_furniture(text)


def _in_margin(box: Box, sheet: Sheet, share: float) -> bool:
    height = sheet.frame.size[1]
    return box.top < share * height or box.bottom > (1 - share) * height

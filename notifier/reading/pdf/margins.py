"""Page headers, footers and the legend, which are set aside however they are marked."""

import re
from collections import defaultdict

from notifier.reading.furniture import is_ellipsis, is_footnote, is_legend, is_page_furniture
from notifier.reading.pdf import tolerances as tol
from notifier.reading.pdf.blocks import PageLayout, Paragraph, Sheet, TableRow
from notifier.reading.pdf.lines import Line, box_of
from notifier.reading.pdf.redline import Wording, spelled, wording_of
from notifier.reading.pdf.shapes import Box
from notifier.reading.sections import read_section

_PAGE_NUMBER = re.compile(r"[-– ]*(?:\d{1,4}|[ivxl]{1,7})(?: ?/ ?\d{1,4})?[-– ]*")
_LEGEND_LINES = 4


def without_furniture(lines: list[Line], sheet: Sheet, found: list[Wording]) -> list[Line]:
    """The other lines. What is set aside is added to `found`."""
    kept, index = [], 0
    while index < len(lines):
        if count := _legend_length(lines[index : index + _LEGEND_LINES]):
            found.append(wording_of(lines[index : index + count]))
        elif _is_furniture(wording := wording_of([lines[index]]), box_of([lines[index]]), sheet):
            found.append(wording)
        else:
            kept.append(lines[index])
        index += count or 1
    return kept


def is_furniture_row(row: TableRow) -> bool:
    """Eurex sets its page header as a table."""
    filled = (cell.wording for cell in row.cells if cell.lines)
    return all(_is_known(wording, row.box, row.sheet) or is_legend(wording.printed) for wording in filled)


def drop_running_lines(pages: list[PageLayout]) -> None:
    """Sets aside what stands at the same place in the margin of most pages, whatever it says."""
    repeats: dict[tuple[str, int], list[tuple[PageLayout, Paragraph]]] = defaultdict(list)
    for page in pages:
        for block in page.blocks:
            if isinstance(block, Paragraph) and _could_run(block):
                edge = min(block.box.top, block.sheet.frame.size[1] - block.box.bottom)
                repeats[re.sub(r"\d+", "#", block.wording.printed), round(edge / 6)].append((page, block))
    for (text, _), found in repeats.items():
        # Text that differs in its numbers could be real clauses, so it takes more to call it furniture.
        alike = len({block.wording.printed for _, block in found}) == 1 or len(text) < 80
        if alike and len(found) >= max(2, min(len(pages) / 2, 5)):
            for page, block in found:
                page.blocks[:] = [other for other in page.blocks if other is not block]
                page.furniture.append(block.wording)


def _could_run(block: Paragraph) -> bool:
    text = block.wording.printed
    if not _in_margin(block.box, block.sheet, tol.MARGIN_SHARE):
        return False
    return not (is_ellipsis(text) or is_footnote(text) or read_section(text))


def _legend_length(lines: list[Line]) -> int:
    """A bilingual legend wraps anywhere."""
    if "A" not in (first := wording_of(lines[:1]).printed.upper()) and "SIND" not in first:
        return 0
    return next((n for n in range(len(lines), 0, -1) if is_legend(wording_of(lines[:n]).printed)), 0)


def _is_furniture(wording: Wording, box: Box, sheet: Sheet) -> bool:
    if _PAGE_NUMBER.fullmatch(wording.printed):
        return _in_margin(box, sheet, tol.MARGIN_SHARE)
    return _is_known(wording, box, sheet)


def _is_known(wording: Wording, box: Box, sheet: Sheet) -> bool:
    """In the middle of a page, the words of the header are a sentence that cites the title."""
    text = spelled(wording.after or wording.before)
    return (not text.strip("* ") or _in_margin(box, sheet, tol.HEADER_SHARE)) and is_page_furniture(text)


def _in_margin(box: Box, sheet: Sheet, share: float) -> bool:
    height = sheet.frame.size[1]
    return box.top < share * height or box.bottom > (1 - share) * height

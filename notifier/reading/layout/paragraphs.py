"""Lines outside tables, gathered into paragraphs."""

import re
from itertools import pairwise
from statistics import median

from notifier.reading.furniture import is_ellipsis, is_footnote
from notifier.reading.layout import tolerances as tol
from notifier.reading.layout.blocks import Paragraph, Sheet
from notifier.reading.layout.lines import Line, box_of, first_word_width, pitch
from notifier.reading.layout.redline import printed, spelled, wording_of
from notifier.reading.sections import read_section

_ITEM = re.compile(r"(?:\(?(?:\d{1,2}|[a-z]{1,2}|[ivx]{1,4})[.)]\)?)+ |[•●○▪■◦–o-] ")
_SENTENCE_END = (".", ":", ";", "!", "?")
_WIDEST_SPACING_EM = 2.4
_NARROWEST_TEXT = 0.6
"""Text is not wrapped before this share of the page's width."""


def paragraphs_of(lines: list[Line], sheet: Sheet, edge: float | None = None) -> list[Paragraph]:
    """The paragraphs that the lines form. `edge` is where the lines wrap, if they stand in a left column."""
    if not lines:
        return []
    edge = edge or _right_edge(lines, sheet)
    spacing = _line_spacing(lines, edge)
    groups = [[lines[0]]]
    for line in lines[1:]:
        if _continues(groups[-1], line, edge, spacing):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [
        Paragraph(sheet, box_of(group), group, wording_of(group), _runs_on(group, edge)) for group in groups
    ]


def join_over_page_break(head: Paragraph, tail: Paragraph) -> Paragraph | None:
    """Both as one, placed where the marks begin, if the page ends in the middle of a sentence."""
    if not head.runs_on or _is_heading(head.lines):
        return None
    starts_anew = _opens(tail.lines[0]) or _is_heading(tail.lines)
    if starts_anew or not _same_size(head.lines[-1], tail.lines[0]):
        return None
    shown = tail if tail.wording.marked and not head.wording.marked else head
    lines = head.lines + tail.lines
    return Paragraph(shown.sheet, shown.box, lines, wording_of(lines), tail.runs_on)


def _right_edge(lines: list[Line], sheet: Sheet) -> float:
    return max(_NARROWEST_TEXT * sheet.frame.size[0], *(line[-1].right for line in lines))


def _line_spacing(lines: list[Line], edge: float) -> float:
    """The widest pitch inside a paragraph, judged by lines that plainly go on with a sentence."""
    wrapped = [
        distance
        for upper, lower in pairwise(lines)
        if _is_full(upper, lower, edge)
        and _breaks_in_sentence(upper, lower)
        and (distance := pitch(upper, lower)) < _WIDEST_SPACING_EM
    ]
    return 1.15 * median(wrapped) if wrapped else tol.LINE_PITCH_EM


def _breaks_in_sentence(upper: Line, lower: Line) -> bool:
    if upper[-1].text.endswith(_SENTENCE_END):
        return False
    has_small_letter_at_break = lower[0].text[0].islower() or upper[-1].text[-1].islower()
    return has_small_letter_at_break and len(printed(upper)) > 40


def _continues(group: list[Line], line: Line, edge: float, spacing: float) -> bool:
    upper = group[-1]
    if not _same_size(upper, line) or is_ellipsis(printed(upper)) or is_ellipsis(printed(line)):
        return False
    ended = upper[-1].text.endswith(_SENTENCE_END)
    if pitch(upper, line) > (spacing if ended else max(spacing, tol.LINE_PITCH_EM)):
        return False
    opens = _opens(line)
    if opens and (ended or _stands_apart(line)):
        return False
    if read_section(printed(line)) and (ended or _is_heading(group)):
        return False
    if _is_full(upper, line, edge):
        return True
    # An indented paragraph wraps before the edge of the page's text.
    goes_on_with_sentence = not ended and not opens and line[0].text[0].islower()
    return goes_on_with_sentence and len(printed(upper)) > 25


def _is_full(upper: Line, lower: Line, edge: float) -> bool:
    return upper[-1].right + first_word_width(lower) + upper[-1].size > edge


def _runs_on(lines: list[Line], edge: float) -> bool:
    last = lines[-1][-1]
    return not last.text.endswith(_SENTENCE_END) and last.right > edge - 8 * last.size


def _same_size(upper: Line, lower: Line) -> bool:
    upper_size, lower_size = (max(line, key=lambda run: len(run.text)).size for line in (upper, lower))
    return abs(upper_size - lower_size) <= 0.1 * upper_size


def _opens(line: Line) -> bool:
    text = printed(line)
    return _ITEM.match(text) is not None or is_footnote(text) or is_ellipsis(text)


def _stands_apart(line: Line) -> bool:
    """Whether it is a list item or a footnote even after an unfinished sentence."""
    return _is_set_off(line) or is_footnote(printed(line))


def _is_set_off(line: Line) -> bool:
    """A list item has a tab after its number; "(3) of the Conditions" in a sentence has a space."""
    label = line[0]
    return " " not in label.text and len(line) > 1 and line[1].left - label.right > 0.5 * label.size


def _is_heading(lines: list[Line]) -> bool:
    return read_section(spelled(wording_of(lines).printed)) is not None

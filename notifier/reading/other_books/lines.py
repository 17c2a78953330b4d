"""What a printed line is, as far as that tells which rule book it belongs to."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from notifier.reading.furniture import is_closing, is_ellipsis, is_legend, is_page_furniture
from notifier.reading.kind import PRODUCT_ROW
from notifier.reading.sections import read_section
from notifier.specs.vocabulary.books import (
    ATTACHMENT,
    OTHER_CODE,
    OWN_CLOSING,
    OWN_CODE,
    OWN_HEADER,
    OWN_NAME,
    OWN_TITLE,
    executes_other_book,
    titles_other_book,
    titles_own_book,
)

_LONGEST_TITLE = 200
_LONGEST_ROW = 300
_HEADER_LINES = 12
_LIST_LINES = 12
_FORMULA_LINES = 3

# Few documents get as far as these, so they are compiled when they are first used.
_VERB = (
    r"\b(?:shall|will|may|must|is|are|has|have|appl(?:y|ies)|remains?"
    r"|gilt|gelten|ist|sind|wird|werden|findet|finden|bleibt|bleiben|kann|können)\b"
)
_OPEN_END = (
    r"(?:[,(:]|\b(?:the|of|to|in|and|or|with|under|see|de[mnrs]|die|das|und|oder|sowie|gemäß|nach|zu[mr]))$"
)
_TWO_PERIODS = r"(?:\d\d:\d\d ?[-–] ?\d\d:\d\d\b.*){2}"
_LIST_HEADING = (
    r"(?i)(?:(?:Table of )?Contents|Attachments|Inhalt(?:sverzeichnis|sübersicht)?|Anhänge|Anlagen):?"
)
_REST_OF_TITLE = r"(?:at|of|for|on|to|and|an|der|des|für|zu[mr]?|und) "
_EDITION = r"\b(?:As of|Stand):? \d|\b(?:Page|Seite) 1\b"
_OWN_COVER_TITLE = rf"(?:Amendments? (?:to|of) the |Änderung(?:en)? der )?{OWN_NAME}(?: (?:for|für) .*[^.])?"


class PrintedLine(NamedTuple):
    """A line, a paragraph, or a table's row with " | " between its cells."""

    page: int
    text: str
    is_set_aside: bool = False
    """The layout shows that it is no part of the body: it is a page header, a footer or the legend."""
    is_row_of_values: bool = False


def is_title(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line is another book's code, or its name outside any sentence, table and list."""
    text = lines[at].text
    if len(text) > _LONGEST_TITLE:
        return False
    if is_other_code(text):
        return True
    is_row = lines[at].is_row_of_values or (" | " in text and not names_edition(text))
    if is_row or text.endswith((".", ",", ";")) or not titles_other_book(text):
        return False
    if re.search(OWN_NAME, text) or re.search(_VERB, text) or read_section(text):
        return False
    if lines[at].is_set_aside:
        return True
    return not (_continues_text(lines, at) or _is_continued(lines, at) or _is_listed(lines, at))


def _is_listed(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line is an entry in a list of contents or attachments, which starts no book."""
    above = _entries(lines, at, reversed(lines[max(at - _LIST_LINES, 0) : at]))
    below = _entries(lines, at, lines[at + 1 : at + 1 + _LIST_LINES])
    if any(re.fullmatch(_LIST_HEADING, text) for text in above):
        return True
    others = [text for text in above + below if not titles_other_book(text)]
    if any(map(titles_own_book, others)):
        return True
    return _is_labelled(lines[at].text) and any(map(_is_labelled, others))


def _entries(lines: Sequence[PrintedLine], at: int, neighbours: Iterable[PrintedLine]) -> list[str]:
    """The texts of a line's neighbours, as far as they can be one list with it."""
    entries = []
    for line in neighbours:
        if line.page != lines[at].page or is_head(line) or is_body(line):
            break
        entries.append(line.text)
    return entries


def _is_labelled(text: str) -> bool:
    """Whether it is an attachment's label and title."""
    label = re.match(ATTACHMENT, text)
    return label is not None and any(map(str.isalpha, text[label.end() :]))


def is_other_code(text: str) -> bool:
    """Whether the line is a page header with another book's code."""
    if "Eurex" not in text or not OTHER_CODE.search(text):
        return False
    rest = OTHER_CODE.sub("", text).strip(" |,")
    names_book = titles_other_book(rest) and not ends_sentence(rest) and not re.search(_VERB, rest)
    return not rest or names_book or is_page_furniture(rest)


def _continues_text(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line goes on with a sentence or a list of books, or stands right under a heading."""
    above = _text_above(lines, at)
    is_heading = read_section(above) is not None or OWN_TITLE.match(above) is not None
    is_listed_book = titles_other_book(above)
    leads_to_line = (is_heading or is_listed_book) and not ends_sentence(above)
    return leads_to_line or _continues_sentence(lines, at)


def _continues_sentence(lines: Sequence[PrintedLine], at: int) -> bool:
    above = _text_above(lines, at)
    if ends_sentence(above) or is_legend(above) or re.fullmatch(f"{ATTACHMENT}:", above):
        return False
    return bool(re.search(_OPEN_END, above) or re.search(_VERB, above))


def _text_above(lines: Sequence[PrintedLine], at: int) -> str:
    """The last line of the body before this one, which may be on the page before."""
    for line in reversed(lines[max(at - _HEADER_LINES, 0) : at]):
        if not (line.is_set_aside or is_page_furniture(line.text)):
            return line.text
    return ""


def _is_continued(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line below goes on with it as with a sentence."""
    below = lines[at + 1].text if at + 1 < len(lines) else ""
    if not below[:1].islower():
        return False
    return not re.match(_REST_OF_TITLE, below) or ends_sentence(below) or bool(re.search(_VERB, below))


def is_own_header(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line names the Contract Specifications as a page header or a front page does."""
    text = lines[at].text
    if is_page_furniture(text) and re.search(OWN_CODE, text):
        return True
    is_name = (is_page_furniture(text) and OWN_HEADER.search(text)) or re.fullmatch(_OWN_COVER_TITLE, text)
    return bool(is_name) and not _continues_sentence(lines, at)


def is_own_title(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the line is the heading of a part or an annex that names the Contract Specifications."""
    text = lines[at].text
    section = read_section(text)
    if not OWN_TITLE.match(section[1] if section else text) or ends_sentence(text):
        return False
    return section is not None or (text.startswith("zu Ziffer") and not _continues_sentence(lines, at))


def closes_amendment(lines: Sequence[PrintedLine], at: int) -> bool:
    """Whether the formula that executes an amendment to the Contract Specifications starts in this line."""
    return is_closing(lines[at].text) and OWN_CLOSING.search(_formula(lines, at)) is not None


def closes_other_book(lines: Sequence[PrintedLine], at: int) -> bool:
    if not is_closing(lines[at].text):
        return False
    formula = _formula(lines, at)
    return executes_other_book(formula) and not re.search(OWN_NAME, formula)


def _formula(lines: Sequence[PrintedLine], at: int) -> str:
    """The sentence that starts in this line."""
    words = " ".join(line.text for line in lines[at : at + _FORMULA_LINES])
    return words.partition(". ")[0]


def start_of_head(lines: Sequence[PrintedLine], at: int) -> int:
    """The first of the header lines, legend lines and ellipses that stand right above this one."""
    while at > 0 and lines[at - 1].page == lines[at].page and is_head(lines[at - 1]):
        if is_title(lines, at - 1):
            break
        at -= 1
    return at


def is_head(line: PrintedLine) -> bool:
    return line.is_set_aside or any(test(line.text) for test in (is_page_furniture, is_legend, is_ellipsis))


def is_body(line: PrintedLine) -> bool:
    """Whether it is a numbered heading, a sentence or a product's row."""
    if is_head(line):
        return False
    return is_product_row(line.text) or ends_sentence(line.text) or read_section(line.text) is not None


def is_product_row(text: str) -> bool:
    cells = text[:_LONGEST_ROW].replace(" | ", " ")
    return bool(PRODUCT_ROW.search(cells) or re.search(_TWO_PERIODS, cells))


def ends_sentence(text: str) -> bool:
    return text.rstrip('"”“)').endswith((".", "!", "?"))


def names_edition(text: str) -> bool:
    """Whether it holds an "As of" date or the number of a first page."""
    return re.search(_EDITION, text) is not None

"""A document's lines joined into whole sentences, each with the part that it plays, and into pages."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import Enum, auto
from itertools import pairwise

from notifier.reading.furniture import is_closing, is_ellipsis, is_legend, is_page_furniture
from notifier.reading.sections import read_section
from notifier.specs.dates.scope import item_of, part_of
from notifier.specs.dates.spelling import find_dates, names_a_day, opens_with_date
from notifier.specs.document import Passage, Place
from notifier.specs.vocabulary.books import COVER_LETTER, OWN_HEADER

LETTER_SIGNS = "[ⁱᵛˣ]{1,4}+|[ᵃᵇᶜᵈᵉᶠᵍʰ]"
"""Word numbers endnotes i, ii, iii."""
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(f"{_RAISED}ᵃᵇᶜᵈᵉᶠᵍʰⁱᵛˣ", "0123456789abcdefghivx")
_NOTE_OPENING = r"[A-ZÄÖÜ][a-zäöü]|(?:ab|gültig|gilt|from|as of|effective|valid|applies|w\.e\.f)\b"
_NOTE = re.compile(
    rf"(?:(?P<sign>\*{{1,8}}+|[†‡#]{{1,3}}+|⁽?(?:[{_RAISED}]{{1,2}}+|{LETTER_SIGNS})⁾?|\[\d\d?\])"
    r"\)? ?(?=[^*]|$)"
    rf"|(?P<number>\(\d\d?\)|\d\d?\)?|(?:[a-h]|[ivx]{{1,4}})(?= ))(?: (?={_NOTE_OPENING})|$))"
)
_ITEM = re.compile(r"\(?(?:[a-z]|\d\d?|[ivx]{1,4})\) |[•●▪■–-] ")
_OPEN_END = re.compile(
    r"(?:,|\b(?:the|to|of|on|in|into|as|from|and|for|shall|will|takes?|effect|effective|force|Annex|Annexes"
    r"|der|die|dem|des|am|zum|ab|vom|und|für|tritt|treten|Ziffer|Number|Subsection|entsprechend"
    r"|or|oder|sowie|bzw\.)"
    r"|\b(?:am|zum|ab|dem|vom) \d\d?\.|\b(?:on|of|from|am|zum|ab|dem|vom) \d\d?\.?(?: [A-Z][a-zä]{2,8})?)$"
)
_FULL_LINE = 60
_LONGEST = 3000
_AS_OF = re.compile(r"(?:Stand|[Aa]s of):? (?=\S|$)")
_FIRST_PAGE = re.compile(r"\b(?:Page|Seite) 1\b")
_TOP = 8
"""So many lines at the head of a page can be its header."""


class BlockRole(Enum):
    FURNITURE = auto()
    LEGEND = auto()
    ROW = auto()
    HEADING = auto()
    NOTE = auto()
    TEXT = auto()


PROSE = (BlockRole.HEADING, BlockRole.NOTE, BlockRole.TEXT)


@dataclass(eq=False)
class TextBlock:
    at: int
    """The number of its first passage."""
    last: int
    place: Place
    text: str
    role: BlockRole


def blocks_of(passages: Sequence[Passage], rows: Collection[int]) -> list[TextBlock]:
    """The passages, gathered into blocks.

    `rows` are the numbers of the passages that are rows of known tables.
    """
    blocks: list[TextBlock] = []
    above: TextBlock | None = None
    line = ""
    for at, passage in enumerate(passages):
        text = "" if at in rows else " ".join(passage.text.split())
        role = _role(text) if text else BlockRole.ROW
        if above and role in PROSE and _continues(above, line, text, role):
            above.text, above.last = _joined(above.text, text), at
        else:
            blocks.append(TextBlock(at, at, passage.place, text, role))
            if role is BlockRole.FURNITURE and not text.startswith("*"):
                continue  # A sentence goes on over the end of a page.
            above = blocks[-1] if role in PROSE else None
        line = text
    return blocks


def note_sign(text: str) -> tuple[str, int] | None:
    """The sign with which a note begins, a number as plain digits, and where its words start."""
    match = None if opens_with_date(text) else _NOTE.match(text)
    return (plain_sign(match["sign"] or match["number"]), match.end()) if match else None


def plain_sign(sign: str) -> str:
    return sign.strip("⁽⁾()[]").translate(_PLAIN)


def _role(text: str) -> BlockRole:
    if is_legend(text):
        return BlockRole.LEGEND
    if is_page_furniture(text) or is_ellipsis(text):
        return BlockRole.FURNITURE
    if (part_of(text) and names_a_day(text)) or re.fullmatch(r"(\*{2,}) ?[^*]+ ?\1", text[:200]):
        return BlockRole.TEXT
    if read_section(text):
        return BlockRole.HEADING
    return BlockRole.NOTE if note_sign(text) else BlockRole.TEXT


def _continues(above: TextBlock, line: str, text: str, role: BlockRole) -> bool:
    """`line` is the last one of `above`."""
    opens_formula = is_closing(text) and not note_sign(line)
    if len(above.text) > _LONGEST or " | " in line or opens_formula:
        return False
    if above.role is BlockRole.NOTE and (sign := note_sign(line)) and sign[1] == len(line):
        return role is BlockRole.TEXT
    if (role is BlockRole.NOTE and not text[0].isalnum()) or _ITEM.match(text):
        return False
    if _OPEN_END.search(line[-40:]):
        return True
    opens_part = part_of(text) or item_of(text)
    if line.endswith((".", ":", ";")) or role is not BlockRole.TEXT or opens_part:
        return False
    is_full = len(line) >= _FULL_LINE and above.role is not BlockRole.HEADING
    return text[0].islower() or (is_full and not re.search(r"\d{4}\W*$", line[-8:]))


def _joined(first: str, second: str) -> str:
    if re.search(r"[a-zäöü]-$", first[-2:]) and second[0].islower():
        return first[:-1] + second
    return f"{first} {second}"


@dataclass
class PageHead:
    start: int
    """The number of its first passage."""
    days: set[date | None] = field(default_factory=set)
    """None for a date that cannot be read."""
    is_own: bool = False
    is_cover: bool = False
    """It belongs to a circular that is bound in."""
    has_legend: bool = False
    opens: bool = False
    """It has a legend or is numbered 1, as the first page of an amendment."""

    @property
    def dates(self) -> tuple[date, ...]:
        """The dates of a header that can be read."""
        return () if None in self.days else tuple(sorted(filter(None, self.days)))


def pages_of(blocks: Sequence[TextBlock]) -> list[PageHead]:
    pages = [_page(group) for group in _split_into_pages(blocks)]
    first = next((index for index, page in enumerate(pages) if page.is_own or page.has_legend), 0)
    if first and any(COVER_LETTER.search(block.text) for block in blocks if block.at < pages[first].start):
        for page in pages[:first]:
            page.is_cover = True
    return pages


def _split_into_pages(blocks: Sequence[TextBlock]) -> Iterator[list[TextBlock]]:
    """A text can lack its page breaks, so a page also begins where a header does."""
    page: list[TextBlock] = []
    for index, block in enumerate(blocks):
        follows_text = len(page) > _TOP or any(
            above.role in (BlockRole.ROW, BlockRole.LEGEND) for above in page
        )
        has_turned = bool(page) and block.place.page != page[0].place.page
        if has_turned or (follows_text and _opens_header(blocks, index)):
            yield page
            page = []
        page.append(block)
    if page:
        yield page


def _opens_header(blocks: Sequence[TextBlock], index: int) -> bool:
    block, above = blocks[index], blocks[index - 1]
    if block.role is not BlockRole.FURNITURE:
        return False
    is_header = OWN_HEADER.search(block.text) or _header_days(block.text)
    return bool(is_header) and not (above.role is BlockRole.FURNITURE and OWN_HEADER.search(above.text))


def _header_days(text: str) -> set[date | None]:
    """Two dates with only a space between them are an old and a new one whose marks are lost."""
    dates = [printed for printed in find_dates(text) if _AS_OF.search(text, 0, printed.start)]
    if any(not text[left.end : right.start].strip() for left, right in pairwise(dates)):
        return {None}
    return {printed.day for printed in dates} or ({None} if _AS_OF.search(text) else set())


def _page(blocks: list[TextBlock]) -> PageHead:
    page = PageHead(blocks[0].at)
    furniture = [block.text for block in blocks if block.role is BlockRole.FURNITURE]
    page.is_own = any(map(OWN_HEADER.search, furniture))
    page.has_legend = any(block.role is BlockRole.LEGEND for block in blocks)
    page.opens = page.has_legend or any(map(_FIRST_PAGE.search, furniture))
    for text in dict.fromkeys(furniture):
        page.days |= _header_days(text)
    return page

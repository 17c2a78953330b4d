"""Which lines of a file belong to another rule book: all of them, or those of one that is bound in.

Another book begins at its title and lasts until the Contract Specifications show themselves again. An
amendment cites the same names, in headings and wrapped lines too, so a title alone is not enough: something
must show that a new document starts there. A missed change is worse than a needless alert, so without such a
sign the lines stay, and what is taken out on weak signs is reported.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from notifier.reading.furniture import is_closing, is_ellipsis, is_legend, is_page_furniture
from notifier.reading.kind import classify
from notifier.reading.other_books.lines import (
    PrintedLine,
    closes_amendment,
    closes_other_book,
    ends_sentence,
    is_body,
    is_head,
    is_other_code,
    is_own_header,
    is_own_title,
    is_product_row,
    is_title,
    names_edition,
    start_of_head,
)
from notifier.reading.sections import read_section
from notifier.specs.document import Document, Place, Unread
from notifier.specs.values import shorten

_HEAD_LINES = 4
"""So many lines can stand above a title on its page, and twice as many between it and the text."""
_LONGEST_QUOTE = 2000
_DOUBT = (
    "This text seems to be another rule book's and was passed over. It may amend the Contract Specifications."
)


@dataclass
class OtherBooks:
    """What in a file is no part of the Contract Specifications, by the indexes of its lines."""

    lines: set[int] = field(default_factory=set)
    doubtful: list[range] = field(default_factory=list)
    """The stretches of `lines` that may be the amendment's all the same."""


def find_other_books(lines: Sequence[PrintedLine]) -> OtherBooks:
    titles = [at for at in range(len(lines)) if is_title(lines, at)]
    starts = [start_of_head(lines, at) for at in titles]
    books = OtherBooks()
    amendment, followed_to, is_sure = _Progress(), 0, False
    for title, start, end in zip(titles, starts, [*starts[1:], len(lines)], strict=False):
        amendment.follow(lines, range(followed_to, start))
        candidate = _Candidate(lines, start, title, end, amendment)
        followed_to = start
        follows_a_book = start - 1 in books.lines
        if not (follows_a_book or candidate.is_another_book()):
            continue
        books.lines.update(candidate.foreign_lines())
        followed_to = candidate.end_of_book
        is_sure = (follows_a_book and is_sure) or candidate.has_strong_signs()
        doubtful = candidate.lines_like_the_amendment() if is_sure else range(title, followed_to)
        if doubtful:
            books.doubtful.append(doubtful)
    return books


def report_doubtful(document: Document, place: Place, texts: Sequence[str]) -> None:
    """Adds a doubtful stretch to what the document leaves unread.

    Nothing is asked about a document of kind `other`, so a stretch that reads like an amendment makes it one.
    """
    text = "\n".join(texts)
    if document.kind == "other":
        document.kind, _ = classify(text, has_rows=False, has_marks=True)
    if document.kind != "other":
        document.unread.append(Unread(place, shorten(text, _LONGEST_QUOTE), None, _DOUBT))


@dataclass
class _Progress:
    """How far the Contract Specifications have got, at some line of the file."""

    section: str | None = None
    has_begun: bool = False
    headed_pages: set[int] = field(default_factory=set)
    """Those that have its page header."""
    is_closed: bool = False
    """Its closing formula has been passed."""
    is_executed: bool = False
    """That formula named the Contract Specifications, and was no mere sentence about a date."""

    @property
    def is_open(self) -> bool:
        return self.has_begun and not self.is_closed

    def follow(self, lines: Sequence[PrintedLine], indexes: range) -> None:
        """Takes in these lines, which reach up to the next title of another book."""
        for at in indexes:
            text = lines[at].text
            if section := read_section(text):
                self.section, self.has_begun, self.is_closed = section[0], True, False
            elif is_closing(text):
                self.is_executed = (self.is_closed and self.is_executed) or closes_amendment(lines, at)
                self.has_begun = self.is_closed = True
            elif is_product_row(text) or is_own_title(lines, at):
                self.has_begun, self.is_closed = True, False
            elif is_own_header(lines, at):
                self.headed_pages.add(lines[at].page)
            elif is_legend(text) or is_ellipsis(text):
                # On the page of the title that follows, they may be the other book's.
                self.has_begun |= lines[at].page < lines[indexes.stop].page

    def is_past(self, section: str) -> bool:
        """Whether a section of this number would come too late."""
        return self.section is not None and _order(section) <= _order(self.section)

    def goes_on_with(self, section: str) -> bool:
        """Whether it is a later section of the same subpart, or a later annex."""
        if self.section is None or self.is_past(section):
            return False
        return section.startswith("Annex") or _order(section)[:2] == _order(self.section)[:2]


@dataclass
class _Candidate:
    """The lines from one title of another book to the next."""

    lines: Sequence[PrintedLine]
    start: int
    """Where the page header and the legend above the title begin."""
    title: int
    end: int
    amendment: _Progress

    def is_another_book(self) -> bool:
        """Whether a new document starts at the title. Weak signs yield to any sign of the amendment."""
        if self._surely_starts_a_document():
            return True
        return self._seems_to_start_a_document() and not self._amendment_goes_on()

    def has_strong_signs(self) -> bool:
        """Whether more than the title's place and the numbers below it show that another book starts."""
        if self._surely_starts_a_document() or self._heads_next_page_too():
            return True
        if self._heads_page and (self._names_edition or self._is_under_another_date):
            return True
        if not self.amendment.has_begun:
            return not self._shares_its_head()
        if self.amendment.is_closed and (self.amendment.is_executed or self._heads_page):
            return True
        return self._has_legend_above

    def _shares_its_head(self) -> bool:
        """Whether the Contract Specifications follow without a page header or a legend of their own."""
        if self.end_of_book == self.end:
            return False
        head = takewhile(is_head, self.lines[self.end_of_book : self.end])
        has_legend = any(is_legend(line.text) for line in head)
        following = range(self.end_of_book, min(self.end_of_book + _HEAD_LINES, self.end))
        return not (has_legend or any(is_own_header(self.lines, at) for at in following))

    def lines_like_the_amendment(self) -> range:
        """The book's lines from the first at which the amendment may have resumed unannounced."""
        page = self.lines[self.title].page
        has_page_header = self._has_own_page_header
        opens_redline = not self.amendment.has_begun and (self._has_legend_above or self._has_legend_below)
        last_section = None
        for at in range(self.title + 1, self.end_of_book):
            line = self.lines[at]
            if has_page_header and line.page == page:
                continue
            may_resume = self._fits_amendment(at)
            if section := read_section(line.text):
                number = section[0]
                goes_back = last_section is not None and _order(number) < _order(last_section)
                could_be_next = line.page > page and not self.amendment.is_past(number)
                may_resume |= self.amendment.is_open and (goes_back or could_be_next)
                may_resume |= opens_redline and goes_back
                last_section = number
            if may_resume:
                return range(at, self.end_of_book)
        runs_into_closing = self.end_of_book < self.end and closes_amendment(self.lines, self.end_of_book)
        return range(self.title, self.end_of_book) if runs_into_closing else range(0)

    def foreign_lines(self) -> list[int]:
        """Its lines up to `end_of_book`, but for a header or a legend that the amendment needs too.

        A Word file has its header once, so the first one stays.
        """
        indexes = list(range(self.start, self.end_of_book))
        if not self.amendment.has_begun and self._shares_its_head():
            indexes = [at for at in indexes if not is_legend(self.lines[at].text)]
        if self._is_under_own_header and not self.amendment.headed_pages:
            return [at for at in indexes if at >= self.title or not is_page_furniture(self.lines[at].text)]
        return indexes

    @cached_property
    def end_of_book(self) -> int:
        """The line at which the Contract Specifications resume, or else `end`."""
        later_pages = [at for at in self._body if self.lines[at].page != self.lines[at - 1].page]
        for at in self._body:
            has_turned_page = bool(later_pages) and at >= later_pages[0]
            if closes_amendment(self.lines, at) or (has_turned_page and self._takes_amendment_up(at)):
                return max(page for page in later_pages if page <= at) if has_turned_page else at
        return self._body.stop

    @cached_property
    def _body(self) -> range:
        """From below the title to where the Contract Specifications are named, or a new document opens."""
        may_be_title_page = self._heads_page and not self._has_legend_above
        has_text = not may_be_title_page
        for at in range(self.title + 1, self.end):
            text = self.lines[at].text
            is_header = is_own_header(self.lines, at) and not self._is_under_own_header
            is_new_legend = is_legend(text) and has_text and at > self.title + len(self._subtitles)
            if is_header or is_new_legend or is_own_title(self.lines, at):
                return range(self.title + 1, max(start_of_head(self.lines, at), self.title + 1))
            has_text = has_text or ends_sentence(text) or read_section(text) is not None
        return range(self.title + 1, self.end)

    def _surely_starts_a_document(self) -> bool:
        """Whether the book has a page header, a code, a legend or a closing formula of its own."""
        is_second_legend = self._has_legend_below and self.amendment.has_begun
        if self._has_own_page_header or is_second_legend:
            return True
        return any(closes_other_book(self.lines, at) for at in self._body)

    @property
    def _has_own_page_header(self) -> bool:
        title = self.lines[self.title]
        in_page_header = title.is_set_aside and not self._is_under_own_header
        return in_page_header or any(is_other_code(line.text) for line in (title, *self._subtitles))

    @property
    def _names_edition(self) -> bool:
        return any(names_edition(line.text) for line in (self.lines[self.title], *self._subtitles))

    @property
    def _is_under_another_date(self) -> bool:
        head = self.lines[self.start : self.title]
        return not self._is_under_own_header and any(names_edition(line.text) for line in head)

    def _seems_to_start_a_document(self) -> bool:
        if not self.amendment.has_begun:
            return self._opens_file()
        if self.amendment.is_closed or self._has_legend_above or self._names_edition:
            return True
        numbers_start_afresh = self._first_section is not None and self.amendment.is_past(self._first_section)
        return numbers_start_afresh or (self._heads_page and self._is_more_than_a_subheading())

    def _is_more_than_a_subheading(self) -> bool:
        """For a title at the top of a page, where a subheading of the amendment can come to stand too."""
        title = self.lines[self.title]
        had_running_header = {title.page - 2, title.page - 1} <= self.amendment.headed_pages
        if (had_running_header and not self._is_under_own_header) or self._heads_next_page_too():
            return True
        in_annex = (self.amendment.section or "").startswith("Annex")
        ends_with_formula = self._closing_page is not None
        has_sections = self._first_section is not None and not self._is_under_own_header
        names_its_issuer = "Eurex" in title.text
        closes_by_itself = in_annex and ends_with_formula
        return names_its_issuer and (has_sections or closes_by_itself)

    def _opens_file(self) -> bool:
        if not self._is_under_own_header:
            return self._heads_page or self._has_legend_below
        # Under the header of the Contract Specifications, only a second legend shows two documents.
        following = self.lines[self._body.stop : self.end]
        return any(is_legend(line.text) for line in takewhile(is_head, following))

    def _amendment_goes_on(self) -> bool:
        """Whether the lines below the title are the amendment's, so that the title is a mere heading."""
        has_nothing_below = not any(is_body(self.lines[at]) for at in self._body)
        if has_nothing_below and self._body.stop < self.end:
            return True
        page = self.lines[self.title].page
        on_its_page = [at for at in self._body if self.lines[at].page == page]
        is_second_legend = self._has_legend_above and self.amendment.has_begun
        searched = on_its_page if is_second_legend else self._body
        is_closed_below = any(closes_amendment(self.lines, at) for at in searched)
        return is_closed_below or any(map(self._fits_amendment, on_its_page))

    def _fits_amendment(self, at: int) -> bool:
        """Whether the line is a product's row, or the next heading, of an amendment that is still open."""
        if not self.amendment.is_open:
            return False
        text = self.lines[at].text
        if section := read_section(text):
            return self.amendment.goes_on_with(section[0])
        return is_product_row(text)

    def _takes_amendment_up(self, at: int) -> bool:
        """Whether an amendment that the other book interrupts goes on here, on a later page."""
        if self._fits_amendment(at):
            return True
        is_after_closing = self._closing_page is not None and self.lines[at].page > self._closing_page
        return self.amendment.is_open and is_after_closing

    @cached_property
    def _closing_page(self) -> int | None:
        return next((self.lines[at].page for at in self._body if is_closing(self.lines[at].text)), None)

    @property
    def _has_legend_above(self) -> bool:
        return any(is_legend(line.text) for line in self.lines[self.start : self.title])

    @property
    def _has_legend_below(self) -> bool:
        return any(is_legend(line.text) for line in self._subtitles)

    @cached_property
    def _subtitles(self) -> list[PrintedLine]:
        """The lines right below the title, up to the first heading or sentence, or the next page's header."""
        subtitles = []
        for at in range(self.title + 1, min(self.title + 1 + 2 * _HEAD_LINES, len(self.lines))):
            line = self.lines[at]
            if line.page != self.lines[self.title].page or is_body(line):
                break
            if is_own_header(self.lines, at):
                return []
            subtitles.append(line)
        return subtitles

    @cached_property
    def _first_section(self) -> str | None:
        """The number of the heading that follows the title, with no text between them."""
        first = next((self.lines[at] for at in self._body if is_body(self.lines[at])), None)
        section = read_section(first.text) if first else None
        return section[0] if section else None

    @cached_property
    def _above_on_page(self) -> range | None:
        """The lines above the title. None if it does not head its page."""
        at, others = self.title, 0
        while at > 0 and self.lines[at - 1].page == self.lines[at].page:
            at -= 1
            others += not is_head(self.lines[at])
            if others > _HEAD_LINES or is_body(self.lines[at]):
                return None
        return range(at, self.title)

    @property
    def _heads_page(self) -> bool:
        return self._above_on_page is not None

    def _heads_next_page_too(self) -> bool:
        title = self.lines[self.title]
        following = self.lines[self.end : self.end + 2 * _HEAD_LINES]
        return any(line.text == title.text and line.page == title.page + 1 for line in following)

    @cached_property
    def _is_under_own_header(self) -> bool:
        above = self._above_on_page or range(self.start, self.title)
        return any(is_own_header(self.lines, at) for at in above)


def _order(section: str) -> tuple[int, ...]:
    """A key by which the annexes follow the numbered sections."""
    if section.startswith("Annex"):
        return 100, ord(section[-1])
    return tuple(map(int, section.split(".")))

"""Which characters of a Word file are inserted or deleted: tracked, or marked by hand as the legend says."""

from dataclasses import dataclass
from itertools import takewhile

from notifier.reading.furniture import is_legend
from notifier.reading.layout.shapes import Ink
from notifier.reading.word.story import Stretch, WordParagraph


@dataclass(frozen=True)
class Marking:
    is_tracked: bool
    has_legend: bool

    @classmethod
    def of(cls, passages: list[WordParagraph]) -> "Marking":
        body = [passage for passage in passages if not is_legend(passage.text)]
        is_tracked = any(each.tracked is not Ink.PLAIN for passage in body for each in passage.stretches)
        return cls(is_tracked, len(body) < len(passages))

    def inks(self, passage: WordParagraph, *, is_value: bool) -> list[Ink]:
        """The ink of each stretch. `is_value` says that the paragraph stands in a row of values."""
        # Whoever tracks changes underlines for emphasis, unless a legend gives the underline a meaning.
        counts = not self.is_tracked
        if self.is_tracked and self.has_legend:
            counts = is_value or not _is_underlined_heading(passage)
        return [_ink(stretch, underline_counts=counts) for stretch in passage.stretches]


def _ink(stretch: Stretch, *, underline_counts: bool) -> Ink:
    if stretch.tracked is Ink.DELETED:
        return Ink.DELETED
    is_inserted = stretch.tracked is Ink.INSERTED or (stretch.underlined and underline_counts)
    if stretch.struck:
        return Ink.BOTH if is_inserted else Ink.DELETED
    return Ink.INSERTED if is_inserted else Ink.PLAIN


def _is_underlined_heading(passage: WordParagraph) -> bool:
    """All its words are underlined and no sentence, or it opens with an underlined "Label:"."""
    if any(stretch.struck for stretch in passage.stretches):
        return False
    worded = [each for each in passage.stretches if any(map(str.isalpha, each.text)) or each.underlined]
    opening = list(takewhile(lambda stretch: stretch.underlined, worded))
    if len(opening) == len(worded):
        return not passage.text.rstrip().endswith((".", ";", ","))
    is_all = not any(stretch.underlined for stretch in worded[len(opening) :])
    return is_all and "".join(stretch.text for stretch in opening).rstrip().endswith(":")

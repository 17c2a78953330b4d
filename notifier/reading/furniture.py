"""Printed lines that say nothing about a product: legend, `[…]`, page headers and footers, signatures."""

import re

from notifier.specs.values import squash
from notifier.specs.vocabulary.books import BOOK, OWN_CODE

_LONGEST = 600
"""Longer text is none of these, however a producer joins the lines of a bilingual header."""

_ELLIPSIS = re.compile(r"(?:(?:[\[(] ?(?:…|\. ?\.)[ .…]*[\])]|…|\.\.\.)[ .]*)+")
_LEGEND = re.compile(
    r"(?:(?:amendments|changes|additions|insertions|deletions)are"
    r"(?:(?:marked|indicated|shown)asfollows|underlined|crossedout|struck(?:through|out))"
    r"|(?:a|ae)nderungensindwiefolgt(?:kenntlichgemacht|gekennzeichnet)"
    r"|(?:erg(?:a|ae)nzungen|einf(?:u|ue)gungen)sindunterstrichen"
    r"|(?:l(?:o|oe)schungen|streichungen)sinddurchgestrichen|and|und)+"
)
_EXCHANGE = r"Eurex Deutschland(?: (?:and|und der) Eurex Z\w{1,2}rich)?"
_DAY = r"\d{1,4}(?: ?(?:st|nd|rd|th))?"
# The title wraps at any word, and extraction mixes its lines with those of the box beside it.
_HEADER_PARTS = re.compile(
    "|".join(
        (
            rf"{BOOK} for Futures(?: Contracts)?(?: and)?(?: Options)?(?: Contracts)?(?: at)?"
            rf"(?: {_EXCHANGE}| Eurex\b)?",
            rf"(?:and )?(?:Options )?Contracts at {_EXCHANGE}(?: and)?",
            r"Kontraktspezifikationen f\w{1,2}r Futures-? ?Kontrakte(?: und)?(?: Optionskontrakte)?"
            rf"(?: an der)?(?: {_EXCHANGE}| Eurex\b)?",
            rf"(?:und )?Optionskontrakte an der {_EXCHANGE}(?: und)?",
            r"(?:and|(?:und )?der) Eurex Z\w{1,2}rich",
            rf"{OWN_CODE}(?:\.\d\d)?e?(?:,? Annexes?(?: ?/ ?Annexes)?)?,?",
            r"(?:Stand ?/ ?As of|As of ?/ ?Stand|Stand|[Aa]s of):? "
            r"(?:(?:[A-Z][a-z]{2,5}day|[A-Z][a-z]{2,6}tag|Mittwoch),? )?(?:the |den )?"
            rf"(?:(?:{_DAY}[.-]? ?(?:of )?)?[A-Z][a-zä]{{2,8}}\.?,?[ -](?:{_DAY},? )?\d{{4,8}}"
            r"|\d[\d./ -]{4,24}\d)",
            r"(?:Seite ?/ ?Page|Page ?/ ?Seite|Seite|Page) (?:\d+|[IVX]{1,5})(?: ?(?:of|von|/) ?\d+)?",
            r"\d{3,5}-\d\d_\w{1,12}(?: v\w)?",
        )
    )
)
_CLASSIFICATION = frozenset({"Public", "Internal", "Öffentlich"})
_CLOSING = re.compile(
    r"Die (?:vorstehenden?|vorgenannten?) (?:\w+ )?(?:Ä|A|Ae)nderung"
    r"|Diese? (?:Ä|A|Ae)nderung\w* (?:in Artikel \d )?(?:tritt|treten)\b"
    r"|The (?:above|above-?mentioned|aforementioned|foregoing|preceding) amendment"
    r"|Th(?:e|is|ese) amendments? (?:shall |will )?(?:enters?|comes?|takes?|becomes?) "
    r"(?:into force|into effect|effect)"
    r"|Frankfurt(?: am Main| a\. ?M\.|/Main), (?:den )?(?:\d|[A-Z][a-z]+ \d)"
)
_FOOTNOTE = re.compile(r"\*{1,6}(?!\*) ?[^\s*]|[¹²³⁴⁵⁶⁷⁸⁹†‡]{1,2} ?\S")


def is_ellipsis(text: str) -> bool:
    """Whether it is `[…]`, in any spelling: a stretch that the amendment leaves out."""
    return len(text) < _LONGEST and _ELLIPSIS.fullmatch(" ".join(text.split())) is not None


def is_legend(text: str) -> bool:
    """Whether it is one or more lines of "Amendments are marked as follows: insertions are underlined …"."""
    if not 20 < len(text) < _LONGEST:
        return False
    letters = squash(text)
    return len(letters) > 20 and _LEGEND.fullmatch(letters) is not None


def is_page_furniture(text: str) -> bool:
    """Whether it is one or more lines of Eurex's page header or footer, or a row of asterisks."""
    words = " ".join(text.split())
    if not words or len(words) > _LONGEST:
        return False
    if not words.strip("* "):
        return words.count("*") > 5
    return all(rest in _CLASSIFICATION or rest in "/|" for rest in _HEADER_PARTS.sub(" ", words).split())


def is_closing(text: str) -> bool:
    """The start of the closing formula, which only the signatures follow."""
    return _CLOSING.match(" ".join(text[:_LONGEST].split())) is not None


def is_footnote(text: str) -> bool:
    """The start of a footnote: its sign, then text."""
    return _FOOTNOTE.match(" ".join(text[:_LONGEST].split())) is not None

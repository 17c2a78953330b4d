"""Where sentences end, and which "may" in them is the verb."""

import re
from collections.abc import Iterable

from notifier.specs.vocabulary.books import BOOK

_FULL_NAME = re.compile(
    rf"(?:{BOOK} for Futures(?: Contracts)? and Options(?: Contracts)?"
    # In a page header, the title's second line can stand alone.
    r"|^(?:Options Contracts(?= at Eurex)|Optionskontrakte(?= an der Eurex))"
    r"|Kontraktspezifikationen(?: f\w{1,2}r Futures-? ?Kontrakte und Optionskontrakte)?)"
    r"(?: (?:at|an der) Eurex Deutschland(?: (?:and|und der) Eurex Z\w+rich)?)?",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(
    r"(?<=[.!?])(?<!\bNo\.)(?<!\bNr\.)(?<!Ltd\.)(?<!Inc\.)(?<!Corp\.)(?<!\bCo\.)(?<!bzw\.)(?<!Abs\.)(?<!Ziff\.)"
    r"(?<!\.[A-Z]\.)(?<!^[A-Z\d]\.)(?<!^I[IV]\.)(?:(?<!\d\.) (?=[A-ZÄÖÜ])|(?<=\d{4}\.) (?=[A-ZÄÖÜ])"
    r"| (?=(?:The|This|These|All|Die|Diese|Sie|Im|Alle)\b))"
    r"|(?<=\.[A-Z]\.) (?=(?:The|Die) )|(?<=[.\d]) / (?=[A-ZÄÖÜ][a-z]{2})"
)
_END_IN_NOTICE = re.compile(r"(?<=[a-z\d)A-Z]{2}\.) (?=[A-Z][a-z])")
_MAY = re.compile(r"\bmay\b", re.IGNORECASE)
_DAY = r"\d\d?(?:st|nd|rd|th)?\.?(?:(?: day)? of)?[ /-]"
_LEADS_TO_MONTH = (
    rf"(?i)\b(?:(?:on|as of|since|until|by|from|dated|effective)(?: \w+day,?)?(?: the)? {_DAY}"
    r"|(?:in|of|on|since|until|by|from|early|late|mid|last|next)[ -])$"
)


def sentences_in_rules(text: str) -> list[str]:
    """The sentences of an amendment or a circular, in English or German.

    A dot after a number mostly ends none: "am 15. Februar". The rule book's long name is shortened, since its
    "for" and "and" would confuse every later step.
    """
    return _SENTENCE_END.split(_FULL_NAME.sub(BOOK, text))


def sentences_in_notice(lines: Iterable[str]) -> list[str]:
    """The sentences of a corporate action's notice, word for word.

    Notices are in English, and many of their sentences end with a figure or a company's "Inc.".
    """
    return [sentence for line in lines for sentence in _END_IN_NOTICE.split(line)]


def without_month_of_may(sentence: str) -> str:
    """The sentence with "M." for the month, so that any "may" that is left is the verb."""
    return _MAY.sub(lambda word: "M." if _is_month(word) else word[0], sentence)


def _is_month(word: re.Match[str]) -> bool:
    """Its neighbours tell, and else its capital: "on 5 may", "MAY 2027", "the May expiry"."""
    before, after = word.string[: word.start()], word.string[word.end() :]
    is_before_number = re.match(r"[ /-]\d", after) is not None
    ends_sentence = re.match(r"\W*$", after) is not None
    if is_before_number or ends_sentence or re.search(_LEADS_TO_MONTH, before[-50:]):
        return True
    if word[0] != "may" and re.search(rf"(?i)\b{_DAY}$", before[-20:]):
        return True
    is_verb_in_title = re.match(r" (?:Be|Have|Not)\b", after) is not None
    return word[0] == "May" and not is_verb_in_title

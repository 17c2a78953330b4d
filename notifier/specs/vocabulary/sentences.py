"""Where sentences end."""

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

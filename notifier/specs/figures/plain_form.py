"""Whether the words around a figure leave nothing open: no qualifier, and no word that the reader skips.

The reader gives a figure the field of the nearest subject that it knows, and passes over all other words.
Here every word must be accounted for.
"""

import re

from notifier.specs.figures.segments import NAME
from notifier.specs.figures.topics import OFF_BOOK, ORDINARY, SPECIAL, says, without_subjects

_UNKNOWN_NAME = re.compile(
    r"(?:[A-Z0-9][\w®/&.]*[ -]+){1,8}(?:(?i:futures?|option\w*)\b|\(?(?=◊))"
    r"|\b(?:on|auf) (?:\w+ )?(?:[A-Z0-9][\w®]*+ ?){1,8}"
)
_SMALL_WORDS = re.compile(
    rf"(?:{SPECIAL}|{ORDINARY}|{NAME}+|[\W\d¤]+|(?:[a-z]{{1,2}}|[ivx]+)(?=\))"
    r"|(?:for|in|on|the|an?|and|or|of|all|other|it|this|that"
    r"|is|be|shall|amounts?|to|case|via|eurex|product|ids?|index|futures?|options?|contracts?|trad\w+|transactions?"
    r"|orders?|points?|percent|eur|usd|chf|number|size|standardi[sz]ed|instruments?|ce?s?t|me?s?z|but|while"
    r"|bei|beim|für|im|de[mnrs]|die|und|oder|sowie|bzw|allen?|übrigen|sie|er|es|diese[rs]?|beträgt|auf|produkt"
    r"|kontrakte?n?|optionen|geschäfte?n?|\w*punkten?|prozent|anzahl)\b)",
    re.IGNORECASE,
)
_OF_A_PLAIN_STATEMENT = re.compile(
    r"\b(?:(?:which |this )?(?:represents|corresponds to|is equivalent to|equivalent to|equals) a value of"
    r"|(?:dies |das )?entspricht einem wert von|(?:per|pro|je) (?:index ?)?(?:point|punkt)"
    r"|are available|as follows|following|wie folgt|folgende[nr]?|each|are|ist|eine[rs]?|ein|das"
    r"|QTPIP entered|currency|währung)\b",
    re.IGNORECASE,
)
_NARROWING = (
    r"\b(?:other|remaining|but|while|except\w*|excluding|übrigen|anderen|sonstigen|außer|ausgenommen)\b"
)
_OPTION_ON_A_FUTURE = r"option\w*(?: contracts?)? (?:on|auf) .*futures"
"""The ID beside it may be that of the future."""


def brings_no_subject(words: str) -> bool:
    """Whether the words have no subject of their own, so that a figure among them is of the one before."""
    return not _SMALL_WORDS.sub("", _UNKNOWN_NAME.sub(" ", words))


def is_plain(words: str, *, of_block_trades: bool) -> bool:
    """Whether the words give only a known subject and products, as in "The tick size for ◊◊◊◊ shall be".

    Their figure and the products' names are blanked out.
    """
    if has_qualifier(words, of_block_trades=of_block_trades) or says(_OPTION_ON_A_FUTURE, words):
        return False
    return brings_no_subject(_OF_A_PLAIN_STATEMENT.sub(" ", without_subjects(words)))


def has_qualifier(words: str, *, of_block_trades: bool) -> bool:
    """Whether a word narrows a figure to some trades or products. A block size is off the book anyway."""
    if of_block_trades:
        words = re.sub(OFF_BOOK, " ", words, flags=re.IGNORECASE)
    return says(rf"(?<!\w)(?:{SPECIAL})|{_NARROWING}", words)

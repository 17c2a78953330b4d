"""Small judgements about running text: its language, its likeness to another, the products it names."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

_GERMAN = re.compile(r"\b(?:de[rsnm]|die|das|und|für|von|mit|wird|werden|ist|sind|bei|zu|eine|oder|bis)\b")
_ENGLISH = re.compile(r"\b(?:the|of|and|for|shall|with|is|are|be|to|on|by|or|at|until|as)\b")
_ID_LIKE = re.compile(r"(?<![\w/-])[A-Z0-9]{2,5}(?:/[0-9])*(?![\w®])")
_NEVER_AN_ID = re.compile(
    r"[A-Z]{2}\d\d|\d+[A-Z]?|[IVX]+|EUR|USD|CHF|GB[PX]|[DNS][EKO]K|JPY|CES?T|MES?Z|TES|ID"
)
_ACRONYMS = re.compile(
    r"X[A-Z]{3}|LEPO|MSCI|FTSE|ISIN|ESMA|EMIR|ESTR|EURO|MDAX|SDAX|BUXL|BOBL|CONF|NYSE|ETFS|ETCS|TARF|OGAW|REIT|MARC"
)
_ALIKE = 0.6


def language(text: str) -> str | None:
    """`de` or `en`, where the small words tell."""
    german, english = (len(words.findall(text.casefold())) for words in (_GERMAN, _ENGLISH))
    if german > 2 * english:
        return "de"
    return "en" if english > 2 * german else None


def figures(text: str) -> list[str]:
    """The numbers and codes of a text, which a translation keeps."""
    found = re.findall(r"\d+(?:[.,:]\d+)*|\b[A-Z]{4}\b", text)
    return sorted(re.sub(r"[.,:]", "", figure) for figure in found)


def most_alike(text: str, others: Iterable[str]) -> str | None:
    """The other text that this one could be an edit of."""
    matcher = SequenceMatcher(None, b=text.split(), autojunk=False)
    best, best_ratio = None, _ALIKE
    for other in others:
        matcher.set_seq1(other.split())
        if matcher.quick_ratio() > best_ratio and (ratio := matcher.ratio()) > best_ratio:
            best, best_ratio = other, ratio
    return best


def has_glued_number(stored: str, printed: str) -> bool:
    """Whether a number of the stored text has grown in place, as an old one beside a new one would."""
    old, new = (set(re.findall(r"\d+(?:[.,:]\d+)*", text)) for text in (stored, printed))
    return any(grown.startswith(number) or grown.endswith(number) for grown in new - old for number in old)


def products_named(text: str, known: Collection[str]) -> list[str]:
    """Stored IDs, and what is shaped like the four-character IDs of index and interest products."""
    return [
        word
        for word in dict.fromkeys(_ID_LIKE.findall(text))
        if (word in known and (len(word) > 3 or not _NEVER_AN_ID.fullmatch(word)))
        or (len(word) == 4 and not _NEVER_AN_ID.fullmatch(word) and not _ACRONYMS.fullmatch(word))
    ]

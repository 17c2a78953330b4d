"""The language of a text, and the decimal mark that it uses."""

import re
from collections.abc import Iterable

from notifier.specs.vocabulary.numbers import decimal_mark_of

_GERMAN = re.compile(r"\b(?:de[rsnm]|die|das|und|für|von|mit|wird|werden|ist|sind|bei|zu|eine|oder|bis)\b")
_ENGLISH = re.compile(r"\b(?:the|of|and|for|shall|with|is|are|be|to|on|by|or|at|until|as)\b")
# Column headings and list items have few small words.
_TERMS = {
    ",": re.compile(r"produkt|kontrakt|preis|mindest|punkt|prozent|währung|\bwert\b|beträgt"),
    ".": re.compile(r"product|contract|price|minimum|point|percent|currency|\bvalue\b"),
}
_FRACTION = re.compile(
    r"(?<![\w.,:])(?:0[.,][0-9]+|[0-9]+,[0-9]{1,2}|(?<=[A-Z]{3} )[0-9]+\.[0-9]{2})(?![.,]?[0-9])"
)


def language(text: str) -> str | None:
    """`de` or `en`, where the small words tell."""
    german, english = (len(words.findall(text.casefold())) for words in (_GERMAN, _ENGLISH))
    if german > 2 * english:
        return "de"
    return "en" if english > 2 * german else None


def decimal_mark(texts: Iterable[str]) -> str | None:
    """From the first text that tells, by its fractions or else its words. None if that one has both."""
    for text in texts:
        if fractions := _FRACTION.findall(text):
            return decimal_mark_of(fractions)
        if marks := _marks_by_words(text):
            return marks.pop() if len(marks) == 1 else None
    return None


def _marks_by_words(text: str) -> set[str]:
    marks = {mark for mark, terms in _TERMS.items() if terms.search(text.casefold())}
    if len(marks) < 2 and (spoken := language(text)):
        marks.add("," if spoken == "de" else ".")
    return marks

"""Headings of sections and annexes."""

import re

from notifier.specs.vocabulary.currencies import CURRENCY_CODE

_LONGEST = 260
_NUMBER = r"[1-9]\d?(?:\.[1-9]\d?){1,4}"
_ANNEX = re.compile(r"(?:Annex|ANNEX|Anhang) ([A-Z])\b(?![.,)])[ :–-]*(.*)")
_ANNEX_LINK = re.compile(r"(?:zu|zur|to|in relation to) ")
_NAMED_PART = re.compile(
    rf"(?:Subpart|Part|Teilabschnitt|Abschnitt) ({_NUMBER}|[1-9])\.?:? (.+)"
    rf"|({_NUMBER}|[1-9])\.? (?:Subpart|Part|Teilabschnitt|Abschnitt):? (.+)"
)
_NUMBERED = re.compile(rf"({_NUMBER})\.? (.+)")
# What follows a quantity ("1.5 EUR", "2.5 Prozent") or a wrapped reference ("1.3.4 Paragraph 2").
_NO_TITLE = re.compile(
    rf"(?:{CURRENCY_CODE}|CES?T|MES?Z|Uhr|Euro|Prozent|Punkte?n?|Points?|Indexpunkte?n?|Mio|Jahren?"
    r"|Paragraph|Absatz|Abs|Satz|Nr|No)(?![\w-])"
)


def read_section(line: str) -> tuple[str, str] | None:
    """The number ("2.6.11", "Annex C") and title of a heading; None for any other line."""
    words = " ".join(line.split())
    if len(words) > _LONGEST:
        return None
    if annex := _ANNEX.match(words):
        title = annex[2]
        return (f"Annex {annex[1]}", title) if _may_follow_annex(title) else None
    match = _NAMED_PART.fullmatch(words) or _NUMBERED.fullmatch(words)
    if not match:
        return None
    number, title = (group for group in match.groups() if group)
    return (number, title) if _is_title(title) else None


def _may_follow_annex(title: str) -> bool:
    """Whether these words after "Annex A" make a heading of it, and not the start of a sentence."""
    if not title or _is_title(title):
        return True
    return _ANNEX_LINK.match(title) is not None and not title.endswith(".")


def _is_title(text: str) -> bool:
    if re.fullmatch(r"\[\w+\]|\((?:deleted|aufgehoben|entfällt)\)", text, re.IGNORECASE):
        return True
    return text[0].isupper() and not text.endswith((".", ",", ";")) and not _NO_TITLE.match(text)

"""The names of Eurex's rule books, in English and German, and the signs of a letter bound in with one."""

import re

BOOK = "Contract Specifications"

# Extraction and OCR spell an umlaut with one letter or with two.
_OTHER_NAMES = (
    r"Clearing[ -]?(?:Conditions|Bedingungen)",
    r"Conditions for Trading|Trading Conditions|Bedingungen f\w{1,2}r den Handel|Handelsbedingungen",
    r"Price List|Preisverzeichnis(?:ses)?",
    r"Exchange Rules|B\w{1,2}rsenordnung",
    r"Fee Regulations|Geb\w{1,2}hrenordnung",
    r"Admission Regulations|Zulassungsordnung",
    r"FCM Regulations|FCM-Bestimmungen",
    r"Connection Agreement|Anschlussvertrag(?:e?s)?",
    r"Product[ -]?Specific Supplements?|Produktspezifische[nrs]? (?:Anh\w{1,2}nge?s?|Erg\w{1,2}nzung(?:en)?)",
    r"General Supplement|(?-i:\bPSS(?= [A-Z][a-z]))",
    r"Liquidity Provi\w+ (?:Agreement|scheme)"
    r"|Liquidity[ -]Provider-(?:Vertrag(?:e?s)?|Vereinbarung|Programms?)",
    r"Conditions for (?:the )?Utili[sz]ation|Bedingungen f\w{1,2}r die Nutzung|Nutzungsbedingungen",
    r"General Conditions (?:for|of) Participation|Allgemeinen? Teilnahmebedingungen",
    r"Implementation Regulations?|Durchf\w{1,2}hrungsbestimmung(?:en)?",
)
OTHER_BOOKS = re.compile("|".join(_OTHER_NAMES), re.IGNORECASE)
"""The name of any rule book but the Contract Specifications."""
OTHER_CODE = re.compile(r"\bEurex ?(?!14)\d\d(?:\.\d\d)?e?\b")
"""Each book has a number in its page header, such as Eurex04e. The Contract Specifications have 14."""

OWN_NAME = rf"(?:{BOOK}|Kontraktspezifikationen)"
OWN_CODE = r"Eurex ?14"
OWN_HEADER = re.compile(rf"{BOOK} for|Kontraktspezifikationen f|{OWN_CODE}")
"""What a page header of the Contract Specifications holds."""
OWN_TITLE = re.compile(rf"{OWN_NAME} (?:for|f\w{{1,2}}r) |(?:zu|to|in relation to) .{{0,30}}{OWN_NAME}")
"""How the title of one of their parts or annexes starts, after its number."""

COVER_LETTER = re.compile(r"\bCircular\b|Rundschreiben|\bDear |Sehr geehrte|Management Board", re.IGNORECASE)
"""Words that show the pages in front of an amendment to be a circular."""

_EXECUTED = r"vorstehende\w? \w{1,2}nderung\w* de[rs]"
OWN_CLOSING = re.compile(rf"{_EXECUTED} {OWN_NAME}|amendments? (?:to|of) the {OWN_NAME}[^.]{{0,150}}hereby")
"""The formula that executes an amendment to the Contract Specifications."""
_AMENDED_BOOK = re.compile(
    rf"(?:{_EXECUTED}|(?:above|above-?mentioned|aforementioned|foregoing) amendments? (?:to|of) the)"
    r" (?:General |Allgemeinen )?"
)
_CIRCULAR = r"(?:Eurex[ -])?(?:Clearing[ -])?(?:Circular|Rundschreiben) (?:No\. )?\d+/\d+"
ATTACHMENT = rf"(?:Attachment|Appendix|Annex|Anlage|Anhang)(?:(?: \d+)? (?:to|zum?) {_CIRCULAR}| \d+)"
"""The label of a circular's attachment: "Attachment 2", "Annex 1 to Eurex Circular 105/26"."""
_PART_OF_BOOK = (
    r"(?:Amendments?|Changes?|Sections?|Versions?|Excerpts?|Extracts?|(?:Chapter|Appendix|Annex) [IVX\d]+)"
    r" (?:to|of|from)(?: the)?"
    r"|(?:(?:Ä|Ae?)nderung\w*|Abschnitte?|Auszug|AGB|(?:Kapitel|Anhang) [IVX\d]+)"
    r" (?:de[rs]|zu[mr]|(?:zu|aus) de[mnr])"
)
_BEFORE_NAME = re.compile(
    rf"(?:{ATTACHMENT} )?(?:(?:\w+\.? )?(?:{_PART_OF_BOOK}) ){{0,2}}"
    r"(?:Eurex (?:Clearing(?: AG)? (?=Clearing|Price|Preis))?)?"
    r"(?:General (?!Supplement|Conditions \w+ Participation)|Allgemeinen? (?!Teilnahme))?",
    re.IGNORECASE,
)
_BETWEEN_PARTS = re.compile(r": | [-–—] ")


def titles_other_book(line: str) -> bool:
    """Whether a line is worded as another book's title: "Annex 1: Chapter II of the Clearing Conditions"."""
    return _titles(line, OTHER_BOOKS)


def titles_own_book(line: str) -> bool:
    """Whether a line is worded as a title of the Contract Specifications."""
    return _titles(line, re.compile(OWN_NAME, re.IGNORECASE))


def _titles(line: str, names: re.Pattern[str]) -> bool:
    """Whether one of the names opens the line, or a part of it after a colon or a dash."""
    for part in _BETWEEN_PARTS.split(line):
        lead = _BEFORE_NAME.match(part)
        name = names.match(part, lead.end() if lead else 0)
        if name and not part[name.end() : name.end() + 1].isalpha():
            return True
    return False


def executes_other_book(text: str) -> bool:
    """Whether the text holds the closing formula of an amendment to another book."""
    return any(OTHER_BOOKS.match(text, lead.end()) for lead in _AMENDED_BOOK.finditer(text))

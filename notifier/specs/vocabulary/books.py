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
    r"Liquidity Provi\w+ (?:Agreement|scheme)"
    r"|Liquidity[ -]Provider-(?:Vertrag(?:e?s)?|Vereinbarung|Programms?)",
    r"Conditions for (?:the )?Utili[sz]ation|Bedingungen f\w{1,2}r die Nutzung|Nutzungsbedingungen",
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
_BEFORE_TITLE = re.compile(
    r"(?:(?:Attachment|Appendix|Anlage|Anhang) \d+[ :–-]+)?"
    r"(?:(?:\w+\.? )?(?:Amendments? (?:to|of)(?: the)?|(?:Ä|Ae?)nderung\w* (?:de[rs]|zu[mr]|zu de[nr])) )?"
    r"(?:(?:Chapter|Kapitel) [IVX]+ (?:of the|der) )?"
    r"(?:Eurex (?:Clearing(?: AG)? (?=Clearing|Price|Preis))?)?(?:General |Allgemeinen? )?",
    re.IGNORECASE,
)


def opens_with_other_book(line: str) -> bool:
    """Whether a line starts as another book's title does: "Chapter II of the Clearing Conditions"."""
    lead = _BEFORE_TITLE.match(line)
    name = OTHER_BOOKS.match(line, lead.end() if lead else 0)
    return name is not None and not line[name.end() : name.end() + 1].isalpha()


def executes_other_book(text: str) -> bool:
    """Whether the text holds the closing formula of an amendment to another book."""
    return any(OTHER_BOOKS.match(text, lead.end()) for lead in _AMENDED_BOOK.finditer(text))

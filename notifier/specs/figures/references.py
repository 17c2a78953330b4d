"""Digits that are no figures: dates, references to sections and laws, list numbers, parts of names."""

import re

from notifier.specs.dates.spelling import MONTH_NAME
from notifier.specs.vocabulary.currencies import CURRENCY_CODE
from notifier.specs.vocabulary.ids import BRANDS, ISIN

_MONTH = rf"{MONTH_NAME}\b"
_DAY = r"[0-3]?[0-9](?:st|nd|rd|th|\.)?"
_YEAR = r"(?:19|20)[0-9]{2}"
_AND = r"(?:, | (?:and|or|to|und|oder|bis|bzw\.) | ?[-–] ?)"
_END = r"(?![0-9]|[.,:][0-9])"
_NO_UNIT = (
    r"(?! ?(?i:%|(?:index ?|basis ?)?(?:point|punkt)|per ?cent|prozent|contracts|kontrakte|eur|chf|usd))"
)
_PLACE = rf"\(?[1-9][0-9]*(?:\.[0-9]+)*[a-z]?{_END}\)?"
_CITED = (
    r"(?i:§+|\b(?:(?:sub-?)?(?:sections?|parts?|paragraphs?)|paras?\.|sentences?|articles?|art\.|chapters?"
    r"|clauses?|items?|nos?\.|footnotes?|pages?|tables?|annex|appendix|rule|release|version|circular"
    r"|ziffern?|ziff\.|nummern?|nr\.|absatz|absätzen?|abs\.|satz|artikel|kapitel|(?:teil)?abschnitts?|teil"
    r"|fußnote|seite|tabelle|anhang|anlage))"
)

_NO_FIGURES = re.compile(
    "|".join(
        (
            rf"(?<![0-9.,:])(?:{_DAY}{_AND})*{_DAY} (?:of )?{_MONTH}\.?(?:,? {_YEAR})?",
            rf"\b{_MONTH}\.? (?:{_YEAR}|{_DAY}(?:,? {_YEAR})?){_END}{_NO_UNIT}",
            ISIN,
            rf"{_YEAR}-[01][0-9]-[0-3][0-9]",
            rf"\b(?i:in|since|until|from|years?|seit|ab|bis|jahre?s?) {_YEAR}(?:{_AND}{_YEAR})*{_END}"
            + _NO_UNIT,
            r"\b(?:[Aa]m|de[mnrs]|zum|vom) [0-9]{1,2}\.(?= )",
            # Two dots or more, and not in groups of three: 1.3.5 and 18.01.2027.
            r"(?<![0-9.,])(?![0-9]{1,3}(?:\.[0-9]{3})+(?!\.?[0-9]))[0-9]+(?:\.[0-9]+){2,}(?: \([0-9]+\))?",
            rf"{_CITED} ?{_PLACE}(?:(?:{_AND}| (?=\()){_PLACE}{_NO_UNIT})*(?:/[0-9]+)*",
            rf"\b(?i:numbers?|pursuant to|according to|see|gemäß|siehe) [1-9]\.[0-9]{{1,2}}{_END}{_NO_UNIT}",
            rf"\b{BRANDS}®?(?:[ -](?!{CURRENCY_CODE}|Futures?|Option)[A-Z][\w.]*®?){{0,4}}"
            rf"[ -][0-9]{{2,4}}{_END}{_NO_UNIT}",
            r"[0-9]+(?=®|-[A-ZÄÖÜ](?!ndexpunkt)| (?:Index|Futures|Options)\b(?![ -][Pp](?:oint|unkt)))",
        )
    )
)
_ONLY_IN_PROSE = re.compile(
    r"^\(?[0-9]{1,2}[a-z]?[.)]\)?(?= |$)"
    rf"|^[1-9]\.[0-9]{{1,2}}{_NO_UNIT}(?= [A-Z])"
    r"|(?<![0-9.,])[0-9]+(?:/[0-9]+)+(?![.,][0-9])"
)
_SLASHED_DATE = re.compile(rf"[0-9]{{1,2}}/[0-9]{{1,2}}/(?:{_YEAR}|[0-9]{{2}})\b|\b[0-9]/[0-9]{{1,2}}\b")
_BLANK = "¤"


def without_references(text: str, *, is_cell: bool) -> str:
    """The text at its old length, with those digits blanked. In a cell, `(50)` and `100/50` are values."""
    for pattern in (_NO_FIGURES, _SLASHED_DATE if is_cell else _ONLY_IN_PROSE):
        text = pattern.sub(lambda found: re.sub(r"[0-9]", _BLANK, found[0]), text)
    return text

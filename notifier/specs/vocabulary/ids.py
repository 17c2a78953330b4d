"""Product IDs and ISINs in running text.

Many words have the form of an ID. One pattern finds them all, and each kind of text has its own policy:

| Text                         | A word is an ID                                        | Policy          |
|------------------------------|--------------------------------------------------------|-----------------|
| A clause                     | if it is stored, or has four characters and no meaning | `ids_in_clause` |
| A corporate action           | unless it is a common word or part of a company's name | `ids_in_notice` |
| A sentence that gives a date | if the same document prints it too                     | `codes_in`      |
"""

import re
from collections.abc import Container, Iterator

from notifier.specs.vocabulary.companies import is_legal_form
from notifier.specs.vocabulary.currencies import ALL_CURRENCIES

BRANDS = r"(?:STOXX|STXE|ESTX|[MS]?DAX|FTSE|MSCI|KOSPI|OMXH?|S&P|CAC|CSI|TA|Nasdaq|Russell|Nikkei)"
"""A pattern for the words with which the name of an index begins."""
ISIN = r"(?<![A-Z0-9])[A-Z]{2}[A-Z0-9]{9}[0-9](?![A-Z0-9])"

_ID_WORD = re.compile(r"\b(?=[0-9]*[A-Z])(?P<first>[A-Z0-9]{2,5})(?:/[0-9])*\b")
"""With the other members of a weekly family, as in ROG1/2/4/5."""
_ISIN = re.compile(ISIN)

_NO_IDS = ALL_CURRENCIES | {"CET", "CEST", "MEZ", "MESZ", "TES", "ID", "EU", "UK", "US"}
_NO_IDS_IN_CLAUSES = _NO_IDS | {"AG", "SE"}
_NO_IDS_IN_NOTICES = _NO_IDS | {
    *("LEPO", "ISIN", "WKN", "IDS", "XEUR", "T7", "C7", "OTC", "TRF", "SSF", "SSDF", "ETF", "ADR", "GDR"),
    *("FVP", "PDF", "OI", "AGM", "EGM", "TBA", "TBD", "EURO", "II", "III"),
    *("SIZE", "NEW", "OLD", "NO", "AND", "FOR", "OF", "THE", "TO", "ON"),
}
_NO_IDS_BESIDE_DATES = _NO_IDS | {"THE", "AND", "ARE", "ALL", "FOR", "DIE", "DER"}

_GROUP_OR_NUMBER = r"[A-Z]{2}\d\d|\d+[A-Z]|[IVX]+"
_ACRONYM = (
    r"X[A-Z]{3}|LEPO|MSCI|FTSE|ISIN|ESMA|EMIR|ESTR|EURO|MDAX|SDAX|BUXL|BOBL|BUND|BONO|CONF|NYSE|ETFS|ETCS"
    r"|TARF|OGAW|REIT|MARC|VWAP|TWAP|OMXH|CECE|SMIM|ESTX|STXE|EFPI|SX[0-9A-Z]{2}"
)
_BEFORE_UNDERLYING = (
    r"(?i)option\w*(?: contracts?)? (?:on|auf) (?:the |den )?"
    r"(?:(?:(?!and |und )[\w®-]+[ -]){1,4}futures? \((?:produ[ck]t[ -]id: )?)?$"
)
_TYPED_FAMILY = (
    r"(?<![.'’&])(?<![A-Za-z]-)(?P<first>[A-Z0-9]{2,4})"
    r"(?P<ends>(?:(?<=\d) ?[,/] ?\d(?![\dA-Z]|\.\d|,\d\d))*)(?![\w&]|[-.][A-Za-z])"
)
"""An ID that is not joined to another word. Typed by hand, "DBW1,2,4,5" is four."""


def is_isin(word: str) -> bool:
    """Whether a word has the form of an ISIN, which no product ID has."""
    return _ISIN.fullmatch(word) is not None


def isins_in_text(text: str) -> list[str]:
    return list(dict.fromkeys(_ISIN.findall(text)))


def ids_in_clause(text: str, known: Container[str]) -> list[str]:
    """Stored IDs, and what is shaped like the four-character IDs of index and interest products."""
    return list(dict.fromkeys(word[0] for word in find_in_clause(text, known)))


def find_in_clause(text: str, known: Container[str]) -> Iterator[re.Match[str]]:
    """The same IDs, each wherever it stands."""
    return (word for word in _ID_WORD.finditer(text) if _is_id_in_clause(word, known))


def ids_in_notice(text: str) -> list[str]:
    """The words that can be IDs, with each member of a family for itself."""
    members = []
    for family in _typed_families(text):
        first = family["first"]
        members += [first, *(first[:-1] + end for end in re.findall(r"\d", family["ends"]))]
    return list(dict.fromkeys(members))


def without_ids(text: str) -> str:
    """A notice's text with a space in place of each ID, so that the digits left are figures."""
    for family in reversed(list(_typed_families(text))):
        text = f"{text[: family.start()]} {text[family.end() :]}"
    return text


def codes_in(text: str) -> set[str]:
    """All words that can be the code of a product, a group or a market. Two letters are too often a word."""
    return {word[0] for word in _ID_WORD.finditer(text) if len(word["first"]) > 2}


def likely_codes_in(text: str) -> set[str]:
    """The same without common words, for a text whose codes are not checked against any row."""
    return codes_in(text) - _NO_IDS_BESIDE_DATES


def with_codes_replaced(text: str, codes: Container[str], sign: str) -> str:
    return _ID_WORD.sub(lambda word: sign if word[0] in codes else word[0], text)


def _is_id_in_clause(word: re.Match[str], known: Container[str]) -> bool:
    printed = word[0]
    if _before(word, 1) == "-" or _is_an_underlying(word):
        return False
    if printed in known and len(printed) > 3:
        return True
    if printed in _NO_IDS_IN_CLAUSES or re.fullmatch(_GROUP_OR_NUMBER, printed):
        return False
    if _is_part_of_a_name(word):
        return False
    return printed in known or (len(printed) == 4 and not re.fullmatch(_ACRONYM, printed))


def _is_an_underlying(word: re.Match[str]) -> bool:
    """As the future in "Options on FEU3"."""
    is_a_future = len(word[0]) == 4 and word[0].startswith("F")
    return is_a_future and re.search(_BEFORE_UNDERLYING, _before(word, 90)) is not None


def _is_part_of_a_name(word: re.Match[str]) -> bool:
    """As in "DAX®", "MSCI ACWI" and "EPRA/NAREIT"."""
    if re.match(r"®|[ -]Index|/[A-Z]{6}", _after(word, 7)):
        return True
    return re.search(rf"\b{BRANDS}®? $", _before(word, 11)) is not None


def _typed_families(text: str) -> Iterator[re.Match[str]]:
    pattern = re.compile(_TYPED_FAMILY)
    for word in _ID_WORD.finditer(text):
        family = pattern.match(text, word.start())
        if family and family["first"] not in _NO_IDS_IN_NOTICES and not _is_a_company(family):
            yield family


def _is_a_company(family: re.Match[str]) -> bool:
    """As both words of "RWE AG"."""
    following = re.match(r" ([\w./]+)", _after(family, 16))
    return is_legal_form(family["first"]) or (following is not None and is_legal_form(following[1]))


def _before(word: re.Match[str], length: int) -> str:
    return word.string[max(word.start() - length, 0) : word.start()]


def _after(word: re.Match[str], length: int) -> str:
    return word.string[word.end() : word.end() + length]

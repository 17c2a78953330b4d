"""The product IDs in a text."""

import re
from collections.abc import Container, Iterator

from notifier.specs.figures.references import BRANDS
from notifier.specs.vocabulary.currencies import CURRENCY

_ID_LIKE = re.compile(r"(?<![\w-])[A-Z0-9]{2,5}(?:/[0-9](?![A-Z0-9]))*(?!\w)")
_NEVER_AN_ID = re.compile(rf"[A-Z]{{2}}\d\d|\d+[A-Z]?|[IVX]+|{CURRENCY}|CES?T|MES?Z|TES|ID|AG|SE|EU|US|UK")
_ACRONYMS = re.compile(
    r"X[A-Z]{3}|LEPO|MSCI|FTSE|ISIN|ESMA|EMIR|ESTR|EURO|MDAX|SDAX|BUXL|BOBL|BUND|BONO|CONF|NYSE|ETFS|ETCS"
    r"|TARF|OGAW|REIT|MARC|VWAP|TWAP|OMXH|CECE|SMIM|ESTX|STXE|EFPI|SX[0-9A-Z]{2}"
)
_BEFORE_UNDERLYING = re.compile(
    r"option\w*(?: contracts?)? (?:on|auf) (?:the |den )?"
    r"(?:(?:(?!and |und )[\w®-]+[ -]){1,4}futures? \((?:produ[ck]t[ -]id: )?)?$",
    re.IGNORECASE,
)
_AFTER_BRAND = re.compile(rf"\b{BRANDS}®? $")


def products_named(text: str, known: Container[str]) -> list[str]:
    """Stored IDs, and what is shaped like the four-character IDs of index and interest products."""
    return list(dict.fromkeys(found[0] for found in find_ids(text, known)))


def find_ids(text: str, known: Container[str]) -> Iterator[re.Match[str]]:
    for found in _ID_LIKE.finditer(text):
        word = found[0]
        if (
            len(word) == 4
            and word[0] == "F"
            and _BEFORE_UNDERLYING.search(text, max(found.start() - 90, 0), found.start())
        ):
            continue
        if word in known and len(word) > 3:
            yield found
        elif _NEVER_AN_ID.fullmatch(word) or _is_part_of_a_name(found):
            continue
        elif word in known or (len(word) == 4 and not _ACRONYMS.fullmatch(word)):
            yield found


def _is_part_of_a_name(found: re.Match[str]) -> bool:
    """As in "DAX®", "MSCI ACWI" and "EPRA/NAREIT"."""
    text = found.string
    if re.match(r"®|[ -]Index|/[A-Z]{6}", text[found.end() : found.end() + 7]):
        return True
    return _AFTER_BRAND.search(text, max(found.start() - 10, 0), found.start()) is not None

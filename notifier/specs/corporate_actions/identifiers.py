"""Product IDs and ISINs in text that was typed by hand."""

import re

from notifier.specs.vocabulary.companies import is_legal_form

_ISIN = re.compile(r"(?<![A-Z0-9])[A-Z]{2}[A-Z0-9]{9}[0-9](?![A-Z0-9])")
# "DBW1,2,4,5" is four IDs.
_ID = re.compile(
    r"(?<![\w.'’&])(?<![A-Za-z]-)(?=\d{0,3}[A-Z])(?P<first>[A-Z0-9]{2,4})"
    r"(?P<ends>(?:(?<=\d) ?[,/] ?\d(?![\dA-Z]|\.\d|,\d\d))*)(?![\w&]|[-.][A-Za-z])"
)
_NO_ID = re.compile(
    "LEPO|ISIN|WKN|ID|IDS|XEUR|T7|C7|CET|CEST|OTC|TES|TRF|SSF|SSDF|ETF|ADR|GDR|FVP|PDF|OI|AGM|EGM|TBA|TBD"
    "|EUR|EURO|CHF|GBP|GBX|USD|SEK|NOK|DKK|PLN|US|UK|EU|II|III|SIZE|NEW|OLD|NO|AND|FOR|OF|THE|TO|ON"
)


def isins_in_text(text: str) -> list[str]:
    return list(dict.fromkeys(_ISIN.findall(text)))


def ids_in(text: str) -> list[str]:
    """The words that have the form of a product ID, but for currencies, company names and the like."""
    return list(dict.fromkeys(one for match in _ID.finditer(text) for one in _members(match)))


def without_ids(text: str) -> str:
    return _ID.sub(lambda match: " " if _members(match) else match[0], text)


def _members(match: re.Match[str]) -> list[str]:
    first, following = match["first"], re.match(r" ([\w./]+)", match.string[match.end() : match.end() + 16])
    if _NO_ID.fullmatch(first) or is_legal_form(first) or (following and is_legal_form(following[1])):
        return []
    return [first, *(first[:-1] + end for end in re.findall(r"\d", match["ends"]))]

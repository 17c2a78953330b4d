"""Finds products by their whole name.

A name is the kind of contract and its telling words. "FUT ON EURO STOXX 50", "EURO STOXX 50® Index Futures"
and "Futures-Kontrakte auf den EURO STOXX 50" are one name, and a further word makes it another.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from notifier.specs.values import squash
from notifier.specs.vocabulary.currencies import CURRENCY_CODE

Contract = Literal["future", "option"]

_TOKEN = re.compile(r"[^\W\d_¹²³⁰-⁹]+|[0-9]+(?:[.,][0-9]+)?|[,;:|•]|\.(?= [A-Z][a-z]| ?$)")
_FUTURES = frozenset({"futures", "future", "fut", "futureskontrakte", "trf"})
_OPTIONS = frozenset({"options", "option", "opt", "optionen", "optionskontrakt", "optionskontrakte"})
_LINKS = frozenset({"on", "auf", "of", "the", "den", "die", "das", "der", "des", "von"})
_FILLERS = frozenset(
    {"index", "idx", "contract", "contracts", "kontrakt", "kontrakte", "kontrakten", "kontrakts"}
    | {"shares", "stock", "single", "equity", "aktien"}
    | {*_FUTURES, *_OPTIONS, *_LINKS}
) - {"trf"}
_SAME = {"optionskontrakten": "options", "indexoptionen": "options", "aktienoptionen": "options"}
_SAME |= {"indexfutures": "futures", "div": "dividend", "dividenden": "dividend", "dividends": "dividend"}
_AND = frozenset({",", "and", "or", "und", "oder", "sowie"})
_FOR = frozenset({"for", "fur", "bei", "beim", "in", "im"})
_OPENERS = (
    _FOR | _AND | {"a", "an", "all", "alle", "each", "one", "ein", "product", "produkt", "except", "both"}
)
_OPENERS |= {"regarding", "concerning", "with", "unlike", "hinsichtlich", "bezuglich"}
_MODIFIERS = frozenset({"mini", "micro", "nano", "ex", "weekly", "daily", "dividend", "variance", "return"})
_NAME_GOES_ON = re.compile(rf"[®,.)]|$| (?!\w*[Pp]unkt|Prozent|Kontrakte|{CURRENCY_CODE}|Index Point)[A-Z]")
_LONGEST = 12
_BEFORE_BARE = re.compile(
    r"(?:^\W*|(?:[,:;]|\b(?:for|für|bei|beim|(?:and|und|sowie)(?: on| auf)?)) )(?:(?:the|de[mn]) )?$", re.I
)
_AFTER_BARE = re.compile(rf"[®*¹²³ ]*(?:$|[,.:;)|0-9]|(?:and|und|sowie|is|shall|beträgt|{CURRENCY_CODE})\b)")
_SUBJECT = re.compile(r"(?:The|Der) $")
_OPTIONS_ON = re.compile(r"option\w* (?:on|auf) .*futures", re.IGNORECASE)
_HEADING_WORDS = (
    {*_FILLERS, *_FOR, ",", ":", "fixed", "income", "interest", "rate", "money", "market", "volatility"}
    | {"minimum", "block", "trade", "size", "number", "tick", "price", "change", "value", "tes", "enlight"}
    | {"mindestanzahl", "kontraktwert", "product", "produkt"}
)
"""Any other word may make them another kind of contract on the same index."""
_VARIANT = re.compile(
    r"\b(?:mini|micro|nano|weekly|daily|dividend\w*|variance|varianz|return|tracking)"
    r"(?:[ -]*(?:index[ -]?)?(?:futures?|option|contract|kontrakt)|(?![ -]*\w))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Name:
    product_id: str
    printed: str
    contract: Contract | None
    """What else is known of the product, for a name that does not say."""
    is_company: bool = False
    suffix: str = ""
    """Words that the table adds to a company's name, such as "dividend"."""


@dataclass(frozen=True)
class ContractScope:
    """What the surroundings of a text say of the contracts in it."""

    usual: Contract | None = None
    """The kind that the section is about."""
    implied: Contract | None = None
    """The kind that a bare index name such as "DAX®" stands for."""

    def under(self, words: str) -> "ContractScope":
        """Among "dividend futures" or "mini futures", the index does not mean its ordinary contract."""
        return ContractScope(self.usual) if _VARIANT.search(words) else self

    def headed(self, heading: str) -> "ContractScope":
        """A table can have futures and options, each under a heading that says so."""
        kind = contract_in(heading)
        if not kind or self.usual:
            return self.under(heading)
        is_ordinary = all(word.key in _HEADING_WORDS for word in _words(heading))
        return ContractScope(kind if _OPTIONS_ON.search(heading) else None, kind if is_ordinary else None)


@dataclass(frozen=True)
class Found:
    """A place in a text that names products."""

    start: int
    end: int
    product_ids: tuple[str, ...]


@dataclass(frozen=True)
class _Word:
    start: int
    end: int
    key: str
    is_capital: bool


class Names:
    def __init__(self, names: Iterable[Name]) -> None:
        self._by_words: dict[tuple[str, ...], list[tuple[Name, Contract | None]]] = {}
        for name in names:
            words = _words(f"{name.printed} {name.suffix}")
            if key := _key(words):
                self._by_words.setdefault(key, []).append((name, _contract(words)))

    def find(self, text: str, scope: ContractScope) -> Iterator[Found]:
        """The whole names in a text, from left to right. The longest one at a place wins."""
        words, scope = _words(text), scope.under(text)
        telling = [i for i, word in enumerate(words) if word.key not in _FILLERS and word.key != "."]
        at = 0
        while at < len(telling):
            for count in range(min(_LONGEST, len(telling) - at), 0, -1):
                if name := self._match(text, words, telling[at], telling[at + count - 1], scope):
                    yield name
                    break
            at += count

    def _match(
        self, text: str, words: list[_Word], first: int, last: int, scope: ContractScope
    ) -> Found | None:
        inner = words[first : last + 1]
        candidates = self._by_words.get(_key(inner))
        start, end = _with_fillers(words, first, last)
        if not candidates or not any(word.is_capital for word in words[start : end + 1]):
            return None
        if _goes_on_left(text, words, start) or _goes_on_right(text, words, last, end):
            return None
        contract = _contract(words[start : end + 1]) or _of_enumeration(words, start, end)
        if scope.usual == "option" and contract == "future":
            contract = scope.usual  # Among the options, a future is named as the underlying.
        is_alone = (start == 0 or words[start - 1].key in _FOR) and words[start].key not in _LINKS
        is_bare = not contract and _stands_bare(text, words[start], words[end])
        said = scope.implied if is_bare else contract
        may_be_company = contract or is_alone
        ids = [
            name.product_id
            for name, printed in candidates
            if _fits(name, printed, said, scope.usual) and (may_be_company or not name.is_company)
        ]
        return Found(words[start].start, words[end].end, tuple(dict.fromkeys(ids))) if ids else None


def products_of(places: Iterable[Found]) -> tuple[str, ...]:
    """The IDs of the products that are named there, each once."""
    return tuple(dict.fromkeys(product_id for place in places for product_id in place.product_ids))


def contract_in(text: str) -> Contract | None:
    """The one kind of contract that the words speak of."""
    words = _words(text)
    is_both = len({_contract([word]) for word in words} - {None}) > 1
    return None if is_both and not _OPTIONS_ON.search(text) else _contract(words)


def _stands_bare(text: str, first: _Word, last: _Word) -> bool:
    """As a cell, an item of a list or in "for the DAX®". In "The DAX® is calculated" it is the index."""
    before = text[max(first.start - 40, 0) : first.start]
    is_listed = _BEFORE_BARE.search(before) and not _SUBJECT.search(before)
    return bool(is_listed and _AFTER_BARE.match(text, last.end))


def _words(text: str) -> list[_Word]:
    keys = ((token, squash(token[0]) or token[0]) for token in _TOKEN.finditer(text))
    return [_Word(*token.span(), _SAME.get(key, key), token[0][0].isupper()) for token, key in keys]


def _key(words: list[_Word]) -> tuple[str, ...]:
    """Annex C has "MDAX®-Index Mini" for Mini-MDAX®. In "EUR/USD" the order does count."""
    keys = " ".join(word.key for word in words if word.key not in _FILLERS and word.key != ".")
    telling = keys.replace("trf", "total return").replace("eurostoxx", "euro stoxx").split()
    moved = _MODIFIERS - {"ex"} | {"total", "tracking"}
    return (*sorted(key for key in telling if key in moved), *(key for key in telling if key not in moved))


def _contract(words: list[_Word]) -> Contract | None:
    """An option on a future is an option."""
    keys = {word.key for word in words}
    if keys & _OPTIONS:
        return "option"
    return "future" if keys & _FUTURES else None


def _fits(name: Name, printed: Contract | None, said: Contract | None, usual: Contract | None) -> bool:
    """Whether a product is of the kind that the text has `said`, or that is `usual` where it says none."""
    contract = printed or name.contract
    if said:
        return contract in (said, None)
    return printed is None and (contract is None or usual in (contract, None))


def _with_fillers(words: list[_Word], first: int, last: int) -> tuple[int, int]:
    """The first and last word of a name, with those around it such as "Futures on the" and "Index"."""
    start = first
    while start and words[start - 1].key in _FILLERS:
        start -= 1
    while start < first and words[start].key in _LINKS:
        start += 1
    while last + 1 < len(words) and words[last + 1].key in _FILLERS - _LINKS:
        last += 1
    return start, last


def _touches(text: str, left: _Word, right: _Word) -> bool:
    return not text[left.end : right.start].strip(" ®™-‐‑–&/")


def _goes_on_left(text: str, words: list[_Word], start: int) -> bool:
    """ "Euro-OAT Futures" is no whole name in "Mid-Term Euro-OAT Futures", be that one known or not."""
    if not start or not _touches(text, before := words[start - 1], words[start]):
        return False
    if text[before.end : words[start].start] in ("-", "‐", "‑") or before.key in _MODIFIERS:
        return True
    is_unit = re.search(r"punkte?n?$|points?$|prozent$", before.key)
    return before.is_capital and before.key not in _OPENERS | _LINKS and not is_unit


def _goes_on_right(text: str, words: list[_Word], last: int, end: int) -> bool:
    """Whether the next word makes it another name, as "Dividend" does after "EURO STOXX 50"."""
    if end + 1 == len(words) or not _touches(text, words[end], after := words[end + 1]):
        return False
    if _contract(words[last + 1 : end + 1]):
        return after.key in ("on", "auf")
    is_number = after.key.isdigit() and _NAME_GOES_ON.match(text, after.end) is not None
    is_name = after.is_capital and after.key not in ("eur", "usd", "chf")
    return after.key in _MODIFIERS or is_number or is_name


def _of_enumeration(words: list[_Word], start: int, end: int) -> Contract | None:
    """In "Euro-Bund and Euro-Bobl Futures" and "Options on the DAX and the MDAX", one word serves both."""
    for others, is_backwards in ((words[end + 1 :], False), (words[:start][::-1], True)):
        near = [word for word in others[: 4 * _LONGEST] if word.key not in _LINKS - {"on", "auf"}]
        if not near or near[0].key not in _AND:
            continue
        for word, following in zip(near, [*near[1:], None], strict=True):
            leads = following is not None and following.key in ("on", "auf")
            if is_backwards and word.key in ("on", "auf"):
                return _contract([other for other in near[near.index(word) :][:3] if other.key in _FILLERS])
            if contract := _contract([word]):
                if not is_backwards and not leads:
                    return contract
                break
            if not (word.is_capital or word.key in _AND or word.key.isdigit()):
                break
    return None

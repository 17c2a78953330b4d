"""How many products a circular says it introduces or cancels.

A wrong count would raise a false alarm, so a sentence that can be read in two ways gives none.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from notifier.specs.origin import Announcement
from notifier.specs.tables import TABLES

Action = Literal["added", "removed"]

_PRODUCTS = {
    "stock_options": "(?:equity|single stocks?|stock) options?",
    "stock_futures": "(?:single stocks?|equity|stock) futures?",
    "dividend_futures": "(?:(?:single stocks?|equity|stock) )?dividends? futures?",
    "total_return_futures": "(?:equity )?total returns? futures?",
    "stock_tracking_futures": "stock tracking futures?",
}
_SMALL = (
    "one two three four five six seven eight nine ten "
    "eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_WORDS = (
    {"a": 1, "an": 1}
    | {word: value for value, word in enumerate(_SMALL.split(), 1)}
    | {word: 10 * value for value, word in enumerate(_TENS.split(), 2)}
)
_WORD = rf"(?:{'|'.join([*_SMALL.split(), *_TENS.split()])})\b"
_COUNT = rf"(?:\d{{1,3}}(?:,\d{{3}})*\b|(?:an?\b|{_WORD})(?: hundred(?: and)?)?(?:[ -]{_WORD}){{0,2}})"
_PRODUCT = "|".join(f"(?P<{table}>{words})" for table, words in _PRODUCTS.items())
_MENTION = re.compile(rf"\b(?:{_PRODUCT})\b")
_COUNTED = re.compile(
    rf"(?:^|, |\band |\bas well as )(?:of )?(?:a total of |an? (?:further|additional) )?"
    rf"(?P<count>{_COUNT}) (?:(?:new|additional|further) )*(?:(?P<style>american|european)[ -]style )?$"
)
_AFTER_PRODUCT = re.compile(
    r"(?: contracts?)?(?:$|[,.:]| \(| (?:and|as|pursuant|according|on|in|with|under|at|from|effective|due)\b)"
)

_ADMISSION = r"(?:the )?admissions?(?: (?:to|for|from) trading)?"
_ENDING = "cancell?ation of|withdrawal of|revocation of|termination of|cancel|withdraw|revoke"
_ENDED = "cancell?ed|withdrawn|revoked|terminated|delisted"
_OBJECT = rf"(?=(?P<list>{_COUNT} .*))"
_SUBJECT = rf"(?P<list>{_COUNT} (?:(?!\b(?:will|shall|are|is|that|which|whose)\b).)*?)"
_PASSIVE = r"(?: (?:will be|shall be|are being|are|is)|(?= \w+\W*$))"
_LISTS: dict[Action, tuple[str, ...]] = {
    "added": (
        rf"(?<!of the )(?<!of )\b(?:introduction of|introduces?|launch of) {_OBJECT}",
        rf"^{_SUBJECT}{_PASSIVE} (?:introduced|admitted to trading)\b",
    ),
    "removed": (
        rf"\b(?:(?:{_ENDING}) {_ADMISSION} (?:of|for)|cancell?ation of|delisting of|delist) {_OBJECT}",
        rf"^(?:{_ADMISSION} (?:of|for) )?{_SUBJECT}{_PASSIVE} (?:{_ENDED})\b",
    ),
}
_NEXT_CLAUSE = re.compile(rf"(?:(?<=introduced)|(?<=cancelled)),? and (?={_COUNT}|{_ADMISSION})")
_LEAD_IN = re.compile(r"^(?:[^\w(]+|\(?[a-z][.)] |(?:with effect from|effective|as of|on) .{6,35}?\d{4},? )+")
# From here on the sentence speaks of something else.
_LIST_END = re.compile(
    r";|\b(?:amend\w*|chang\w*|exten[ds]\w*|adjust\w*|reduc\w*|increas\w*|inclu\w*|introduc\w*|cancel\w*"
    r"|withdraw\w*|delist\w*|terminat\w*|revo[ck]\w*|will|which|thereof|for)\b"
)
_NO_DECISION = re.compile(r"\b(?:not|postpon\w+|announced|planned|up to|each)\b|\bcirculars? \d+/\d+")
_ANNEXES = re.compile(r"\bannex(?:es)? ([a-z]\b(?:(?:,|,? and) (?:annex )?[a-z]\b)*)")


@dataclass(frozen=True)
class _Item:
    table: str
    action: Action
    count: int | None
    """None where the products are named without a clear count."""
    style: str | None


def announced_counts(said: Sequence[str]) -> tuple[Announcement, ...]:
    """How many products of each table the sentences say are added or removed."""
    items: dict[tuple[str, Action], list[_Item]] = defaultdict(list)
    for sentence in dict.fromkeys(_LEAD_IN.sub("", sentence.lower()) for sentence in said):
        for item in _items(sentence):
            items[item.table, item.action].append(item)
    announcements = []
    for (table, action), mentions in items.items():
        if total := _total(mentions):
            announcements.append(Announcement(table, action, total))
    return tuple(announcements)


def _items(sentence: str) -> Iterator[_Item]:
    if _NO_DECISION.search(sentence):
        return
    for clause, (action, patterns) in product(_NEXT_CLAUSE.split(sentence), _LISTS.items()):
        for match in (match for pattern in patterns for match in re.finditer(pattern, clause)):
            yield from _listed(_LIST_END.split(match["list"], maxsplit=1)[0].rstrip(), action)


def _listed(text: str, action: Action) -> Iterator[_Item]:
    # "(two American-style Equity Options and …)" would count some products twice.
    text = re.sub(r"\((?!annex)[^)]*\)", "()", text)
    mentions = list(_MENTION.finditer(text))
    tables = [str(mention.lastgroup) for mention in mentions]
    for table, mention in zip(tables, mentions, strict=True):
        counted = _COUNTED.search(text[: mention.start()])
        if counted and _AFTER_PRODUCT.match(text, mention.end()) and _is_one_table(mention, tables):
            yield _Item(table, action, _value(counted["count"]), counted["style"])
        else:
            yield _Item(table, action, None, None)


def _is_one_table(mention: re.Match[str], listed: list[str]) -> bool:
    """Whether a count is of one table alone.

    Some circulars count Annexes A, D and G together, and indexes have futures of both kinds too.
    """
    annexes = {
        letter.upper()
        for letters in _ANNEXES.findall(mention.string)
        for letter in re.findall(r"\b[a-z]\b", letters)
    }
    if mention[0].startswith("dividend"):
        return "D" in annexes
    if mention.lastgroup == "total_return_futures":
        return "G" in annexes or mention[0].startswith("equity")
    others = annexes - {TABLES[table].annex for table in listed}
    return mention.lastgroup != "stock_futures" or not others & {"D", "G"}


def _total(items: list[_Item]) -> int | None:
    """The sum of the counts, or None if it is not sure.

    Only options of different styles add up. Other repeated counts can mean the same products or not.
    """
    styles = {item.style for item in items}
    if len(items) > 1 and (None in styles or len(styles) < len(items)):
        return None
    counts = [item.count for item in items if item.count]
    return sum(counts) if len(counts) == len(items) else None


def _value(printed: str) -> int:
    if printed[0].isdecimal():
        return int(printed.replace(",", ""))
    value = 0
    for word in re.split("[ -]", printed):
        value = value * 100 if word == "hundred" else value + _WORDS.get(word, 0)
    return value

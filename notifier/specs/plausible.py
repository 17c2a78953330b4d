"""How likely a value is in its column: what tells one value from two glued together."""

import re
from collections.abc import Callable, Iterator
from enum import IntEnum

from notifier.specs.tables import LEDGER_TABLES, Kind
from notifier.specs.values import read_single, text_key
from notifier.specs.vocabulary.companies import other_names
from notifier.specs.vocabulary.currencies import CURRENCIES


class Rarity(IntEnum):
    USUAL = 0
    ODD = 1
    """Seldom seen, but of a sort that Eurex sets."""
    UNHEARD_OF = 2
    IMPOSSIBLE = 3


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


MARKETS = _set(
    "XAMS XATH XBRU XBUD XCSE XDUB XETR XFRA XHEL XLIS XLON XLSE XLUX XMAD XMCE XMIL XMSM XNAS XNYS XOSL "
    "XPAR XPRA XSTO XSWX XTSE XVIE XVTX XWAR XWBO MTAA"
)
COUNTRIES = _set("AT AX BE BR CA CH CZ DE DK ES FI FR GB GR HU IE IT LU NL NO PL PT RU SE US")
"""The first two letters of a group ID."""

_GROUP_TABLES = {
    "0": "stock_futures",
    "1": "stock_options",
    "2": "dividend_futures",
    "3": "stock_tracking_futures",
    "4": "total_return_futures",
}
_LONGEST = 32
# Sizes get rounder as they grow. Each entry is a step, and the largest size that moves in such steps.
_USUAL_BLOCKS = ((1, 1), (5, 50), (25, 250), (50, 500), (100, 1000), (250, 2500), (500, 5000), (2500, 25000))
_ODD_BLOCKS = (
    (1, 50),
    (5, 100),
    (10, 300),
    (25, 1000),
    (50, 1500),
    (125, 2500),
    (100, 5000),
    (250, 10000),
    (1000, 50000),
)
_USUAL_SIZES = _set("1 10 50 100 500 1000 2500 5000 10000")
_ODD_SIZES = ((1, 30), (5, 100), (10, 300), (50, 1000), (500, 10000), (5000, 100000))
_USUAL_TICKS = _set("0.0001 0.0005 0.001 0.005 0.01 0.05 0.1 0.25 0.5")
_USUAL_THRESHOLDS = _set("0.05 0.5 1.5 5")
_ODD_DECIMALS = re.compile(r"0\.0{0,4}(?:1|2|5|25|125)|1")
_ODD_THRESHOLDS = re.compile(r"0\.[1-9]|0\.[27]5|[1-9](?:\.5)?|10|20|25")


def other_halves(table: str, field: str, printed: str, stored: str) -> list[str]:
    """The plausible values X for which `printed` is `stored` glued to X, in either order."""
    kind = _kind_of(table, field)
    if kind is None or not stored or printed == stored:
        return []
    if field == "name":
        return other_names(printed, stored)
    if kind is Kind.TEXT:
        return _other_phrases(printed, stored)
    rests = [rest for rest in (printed.removeprefix(stored), printed.removesuffix(stored)) if rest != printed]
    halves = (read_single(kind, rest) for rest in rests)
    # 0.051 is more likely 0.05 edited to 0.1 than 0.05 glued to the odd 1.
    rarest = Rarity.USUAL if inner_edits(table, field, printed, stored) else Rarity.ODD
    return list(dict.fromkeys(x for x in halves if x and x != stored and rarity(kind, x) <= rarest))


def inner_edits(table: str, field: str, printed: str, stored: str) -> list[str]:
    """The usual values X for which `printed` is `stored` edited into X inside the word.

    300 edited to 500 can print as 3500, itself a fair size. So these are grounds for doubt, not readings.
    """
    kind = _kind_of(table, field)
    if kind is None or kind is Kind.TEXT or printed == stored:
        return []
    inside = (pair[1 - pair.index(stored)] for pair in edits_inside(kind, printed) if stored in pair)
    # With a digit put in front and one struck at the end, 50 edited to 75 prints as 750.
    ends = []
    if printed.endswith(stored):
        ends.append(printed[:-1])
    if printed.startswith(stored):
        ends.append(printed[1:])
    shifted = (read_single(kind, end) for end in ends if len(printed) == len(stored) + 1 > 2)
    values = (x for x in (*inside, *shifted) if x and x != stored)
    return list(dict.fromkeys(x for x in values if rarity(kind, x) is Rarity.USUAL))


def edits_inside(kind: Kind, text: str) -> Iterator[tuple[str, str]]:
    """Pairs of values, the first plausible, that print as `text` when they share a start or an end."""
    if len(text) > _LONGEST:
        return
    for middle in range(1, len(text)):
        for end in range(middle + 1, len(text) + 1):
            first = read_single(kind, text[:middle] + text[end:])
            if first and rarity(kind, first) <= Rarity.ODD:
                for start in range(end == len(text), middle):
                    second = read_single(kind, text[:start] + text[middle:])
                    if second and second != first:
                        yield first, second


def table_of_group(group_id: str) -> str | None:
    """The first digit of a group ID tells the kind of product: DE01, DE11, DE21, DE31, AX40."""
    return (
        _GROUP_TABLES.get(group_id[2]) if len(group_id) == 4 and read_single(Kind.GROUP, group_id) else None
    )


def rarity(kind: Kind, value: str) -> Rarity:
    """How rare a canonical value is for its kind, which must not be free text."""
    return _RARITIES[kind](value) if len(value) <= _LONGEST else Rarity.IMPOSSIBLE


def _kind_of(table: str, field: str) -> Kind | None:
    column = LEDGER_TABLES[table].column_of(field) if table in LEDGER_TABLES else None
    return column.kind if column else None


def _other_phrases(printed: str, stored: str) -> list[str]:
    """Without a space at the seam: "Time Pro Rata" is one scheme, "TimePro Rata" are two."""
    seams = (seam.start() for seam in re.finditer(r"(?<=[a-z.])(?=[A-Z]|n/a)", printed[:200]))
    pairs = [(printed[:cut], printed[cut:]) for cut in seams]
    return [x for a, b in pairs for half, x in ((a, b), (b, a)) if text_key(half) == text_key(stored)]


def _grade(usual: object, odd: object, possible: object = True) -> Rarity:
    if usual or odd:
        return Rarity.USUAL if usual else Rarity.ODD
    return Rarity.UNHEARD_OF if possible else Rarity.IMPOSSIBLE


def _is_round(number: float, steps: tuple[tuple[int, int], ...]) -> bool:
    return any(number <= largest and number % step == 0 for step, largest in steps)


def _product_id(value: str) -> Rarity:
    is_group = value[:2] in COUNTRIES and table_of_group(value)
    return _grade(3 <= len(value.split("/")[0]) <= 4 and not is_group, len(value) == 2)


def _block(value: str) -> Rarity:
    size = int(value)
    usual = _is_round(size, _USUAL_BLOCKS) or size == 750
    return _grade(usual, _is_round(size, _ODD_BLOCKS) or size in (75000, 100000), size < 200000)


def _size(value: str) -> Rarity:
    return _grade(value in _USUAL_SIZES, _is_round(float(value), _ODD_SIZES), float(value) < 200000)


def _months(value: str) -> Rarity:
    months = int(value)
    odd = months <= 12 or (months <= 120 and months % 6 == 0)
    return _grade(months in (1, 12, 24, 36, 60), odd, months <= 180)


def _period(value: str) -> Rarity:
    start, end = value.split("-")
    return max(_time(start), _time(end)) if start < end else Rarity.UNHEARD_OF


def _time(value: str) -> Rarity:
    return _grade(value[-1] in "05", True)


_RARITIES: dict[Kind, Callable[[str], Rarity]] = {
    Kind.PRODUCT_ID: _product_id,
    Kind.GROUP: lambda value: _grade(value[:2] in COUNTRIES and value[2] < "5", True),
    Kind.MARKET: lambda value: _grade(value in MARKETS, value[0] == "X"),
    Kind.CURRENCY: lambda value: _grade(value in CURRENCIES, False),
    Kind.SIZE: _size,
    Kind.TICK: lambda value: _grade(
        value in _USUAL_TICKS, _ODD_DECIMALS.fullmatch(value), float(value) <= 10
    ),
    Kind.THRESHOLD: lambda value: _grade(
        value in _USUAL_THRESHOLDS, _ODD_THRESHOLDS.fullmatch(value), float(value) <= 1000
    ),
    Kind.BLOCK: _block,
    Kind.MONTHS: _months,
    Kind.YEARS: lambda value: _grade(value in ("5", "7"), int(value) <= 10, int(value) <= 15),
    Kind.PERIOD: _period,
    Kind.TIME: _time,
}

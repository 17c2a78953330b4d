"""Column headings as people write them."""

import re
from functools import lru_cache

from notifier.specs.product_list.table import ALL_FIELDS, ALL_LABELS
from notifier.specs.values import squash

ID, ISIN, TYPE = "product_id", "isin", "type"
"""An ISIN whose heading does not say whether it is the product's or the underlying's."""
KEYS = (ID, "product_isin", ISIN, "underlying_isin", "share_isin")

_SYNONYMS = {
    ID: "product id, product code, produkt id, produktkennung, produktkürzel, produktcode, "
    "product symbol, contract code, contract id, exchange code, exchange symbol, exchange ticker, "
    "kontraktkürzel, root, root symbol, symbol, ticker, ticker symbol, mnemonic, kürzel, börsenkürzel, "
    "kennung, code, id, prod id, prod code, instrument id, instrument code, product, produkt, contract, "
    "kontrakt, instrument",
    ISIN: "isin, isin code",
    "product_isin": "produkt isin, contract isin, kontrakt isin, instrument isin, isin product, isin produkt",
    "underlying_isin": "isin underlying, ul isin, und isin, basiswert isin, isin basiswert, "
    "isin des basiswerts",
    "share_isin": "aktien isin, stock isin, equity isin",
    TYPE: "table, tabelle, type, typ, art, kind, product type, produkttyp, produktart, instrument type, "
    "contract type, security type, kontraktart, product line, category, kategorie",
    "name": "product name, produktname, contract name, instrument name, description, bezeichnung, "
    "beschreibung, produktbezeichnung, company, unternehmen, underlying name, underlying, basiswert",
    "group_id": "group, gruppe, gruppenkennung, gruppen id, group code, product group, produktgruppe",
    "cash_market": "cash market id, cash market mic, kassamarkt, kassamarkt id, mic, mic code, "
    "underlying mic, underlying exchange, underlying market, home market, home exchange, "
    "primary exchange, primary market, reference market, heimatbörse, heimatmarkt, referenzmarkt, "
    "exchange, market, venue, börse, börsenplatz",
    "contract_size": "size, multiplier, mult, contract multiplier, price multiplier, lot size, lot, "
    "trading unit, trad unit, unit of trading, shares per contract, point value, kontraktgröße, "
    "multiplikator, losgröße, kontraktmultiplikator, handelseinheit, punktwert, größe",
    "contract_value": "kontraktwert",
    "tick_size": "tick, price tick, price change, price increment, price fluctuation, price movement, "
    "price step, price gradation, increment, tickgröße, preisveränderung, preisänderung, preisabstufung, "
    "preisschritt",
    "currency": "ccy, cur, curr, crncy, currency code, trading currency, trading ccy, contract currency, "
    "contract ccy, währung, whg, handelswährung, kontraktwährung",
    "min_block_tes": "block, block size, block trade size, block trade, block threshold, block qty, "
    "block quantity, blockgröße, block tes, tes, tes size, tes block, tes block size, block size tes, "
    "block trade size tes, block trade größe, anzahl der zu handelnden kontrakte",
    "min_block_enlight": "enlight, enlight size, enlight block, enlight block size, block enlight, "
    "block size enlight, block trade size enlight, blockgröße enlight",
    "max_term_months": "term months, laufzeit monate, laufzeit in monaten",
    "max_term_years": "term years, laufzeit jahre, laufzeit in jahren",
    "weekly": "weeklies, weekly options",
    "premium_threshold": "prämienschwelle",
    "pre_trading": "pre trading period, pre trading periode",
    "continuous_trading": "trading hours, hours, handelszeit, handelszeiten, fortlaufender handel",
    "post_trading_until": "post trading, post trading period until, post trading bis",
    "off_book_trading": "off book trading period, off book hours, tes hours",
}
_NOISE = re.compile(r"\b(?:eurex|our|unsere?)\b")
_SHORT = {"exch": "exchange", "cont": "contract", "ctr": "contract", "sz": "size", "blk": "block"}
_SHORT |= {"px": "price", "incr": "increment", "chg": "change", "undl": "underlying", "sym": "symbol"}
_LIMITS = {
    ("tick_size", "min_block"): r"min(?:imum|imale?|dest)?|kleinste",
    ("max_term",): r"max(?:imum|imale?)?",
}
"""These fields are a least or most value. Elsewhere that word changes the meaning, as in "Min lot"."""
_REMARK = re.compile(
    r"[(\[] ?(?:in )?(?:eur|usd|chf|€|%|(?:index )?points?|pts|punkte|shares|aktien|stück|contracts|kontrakte"
    r"|lots|cet|mez|iso|mic|id|eurex)? ?[)\]]"
)


def _key(heading: str) -> str:
    """Umlauts may be typed as ae, oe and ue, and words run together as in TickSize."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", heading).lower()
    words = re.sub(r"\w+", lambda word: _SHORT.get(word[0], word[0]), words)
    return re.sub(r"(?<=[aou])e", "", squash(_NOISE.sub(" ", _REMARK.sub(" ", words))))


_MEANINGS = {_key(name): field for field in ALL_FIELDS for name in (field, ALL_LABELS[field])}
_MEANINGS |= {_key(name): field for field, names in _SYNONYMS.items() for name in names.split(", ")}


@lru_cache(maxsize=1024)
def meaning(heading: str) -> str | None:
    """A field, or one of the keys. The whole heading must fit: "Tick value" is no tick size."""
    if field := _field(_key(heading[:200])):
        return field
    halves = {_field(_key(half)) for half in heading[:200].split("/")}
    return halves.pop() if len(halves) == 1 else None


def _field(key: str) -> str | None:
    for fields, limit in _LIMITS.items():
        if (field := _MEANINGS.get(re.sub(f"^(?:{limit})", "", key), "")).startswith(fields):
            return field
    return _MEANINGS.get(key)


def is_heading(cells: list[str]) -> bool:
    return any(meaning(cell) in KEYS for cell in cells)

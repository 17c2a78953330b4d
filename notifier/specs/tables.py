"""The tables of the Contract Specifications: one declarative entry each, shared by all readers."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from notifier.specs.vocabulary.numbers import Measure


class Kind(Enum):
    """What a column holds. It decides how a cell is read."""

    TEXT = auto()
    PRODUCT_ID = auto()
    GROUP = auto()
    MARKET = auto()
    CURRENCY = auto()
    SIZE = auto()
    TICK = auto()
    THRESHOLD = auto()
    BLOCK = auto()
    MONTHS = auto()
    YEARS = auto()
    PERIOD = auto()
    TIME = auto()


NUMBERS = {
    Kind.SIZE: Measure.SIZE,
    Kind.TICK: Measure.FRACTION,
    Kind.THRESHOLD: Measure.FRACTION,
    Kind.BLOCK: Measure.COUNT,
    Kind.MONTHS: Measure.COUNT,
    Kind.YEARS: Measure.COUNT,
}
"""The kinds that are numbers, and what each measures."""


@dataclass(frozen=True)
class Column:
    field: str
    kind: Kind
    headings: tuple[str, ...]
    """Phrases of the heading in English and German. Case, spaces, hyphens and umlauts do not count."""
    companion: str | None = None
    """A second field printed in the same cell: "incl. W" after a term, a size in brackets, summer hours."""
    optional: bool = False
    """Older editions lack the column."""
    unless: tuple[str, ...] = ()
    """Phrases that make a heading another column's, or another table's."""


@dataclass(frozen=True)
class Table:
    key: str
    label: str
    annex: str | None
    section: str | None
    titles: tuple[str, ...]
    """Phrases of the title printed above the table."""
    columns: tuple[Column, ...]
    """In the usual printed order."""
    has_ids: bool = True
    """Otherwise its rows are keyed by name."""
    covers_groups: bool = False
    """Its rows are about products listed elsewhere. They name no company, and may be for a whole group."""
    can_be_whole: bool = True
    """Otherwise nothing lists all of its products: an unknown one is not new, and a missing one not gone."""

    @cached_property
    def has_seasons(self) -> bool:
        """Whether a row can give one value for winter and one for summer."""
        return any(field.endswith(SUMMER) for field in self.fields)

    @cached_property
    def fields(self) -> tuple[str, ...]:
        """The keys that a spec of this table can have."""
        named = (name for column in self.columns for name in (column.field, column.companion))
        return tuple(name for name in named if name and name != "product_id")

    def column_of(self, field: str) -> Column | None:
        return self._columns.get(field)

    @cached_property
    def _columns(self) -> dict[str | None, Column]:
        return {
            name: column for column in reversed(self.columns) for name in (column.field, column.companion)
        }


def _name(*headings: str, unless: tuple[str, ...] = ()) -> Column:
    return Column("name", Kind.TEXT, headings, unless=unless)


def _hours(field: str, kind: Kind, *headings: str, optional: bool = False) -> Column:
    """The field holds the winter (CET) value, and its companion the CEST one where both are printed."""
    return Column(field, kind, headings, f"{field}{SUMMER}", optional, unless=("Exercise", "Ausübung"))


SUMMER = "_summer"
_NO_STOCKS = ("Index", "Indizes", "Indices", "Exchange-Traded", "Fund", "Fonds", "Basket", "Bond")
_NO_PLAIN_STOCKS = (*_NO_STOCKS, "Tracking", "Total Return", "Dividend")
_ID = Column("product_id", Kind.PRODUCT_ID, ("Product ID", "Produkt-ID", "Produktkennung"))
_GROUP = Column("group_id", Kind.GROUP, ("Group ID", "Gruppenkennung"))
_MARKET = Column("cash_market", Kind.MARKET, ("Cash Market", "Kassamarkt"))
_SIZE = Column("contract_size", Kind.SIZE, ("Contract Size", "Kontraktgröße"))
_TICK = Column(
    "tick_size",
    Kind.TICK,
    ("Minimum Price Change", "Minimale Preisveränderung", "Minimale Preisänderung", "Tick Size", "Tickgröße"),
)
_CURRENCY = Column("currency", Kind.CURRENCY, ("Currency", "Währung"))
_TERM = ("Maximum Term", "Maximale Laufzeit")
_BLOCK = ("Minimum Block Trade Size", "Mindestanzahl der zu handelnden Kontrakte")
_TES = Column("min_block_tes", Kind.BLOCK, _BLOCK, optional=True, unless=("EnLight",))
_ENLIGHT = Column("min_block_enlight", Kind.BLOCK, ("EnLight",), optional=True)
_MIN_BLOCK = Column("min_block", Kind.BLOCK, _BLOCK, optional=True, unless=("EnLight",))
_OPTION = _name("Options on Shares of", "Optionen auf Aktien der", unless=_NO_PLAIN_STOCKS)
_BELOW = Column("tick_below", Kind.TICK, ("below threshold", "unterhalb der Schwelle"))
_THRESHOLD = Column("premium_threshold", Kind.THRESHOLD, ("Premium Threshold", "Prämienschwelle"))
_BETWEEN = Column("tick_between", Kind.TICK, ("between thresholds", "zwischen den Schwellen"))
_THRESHOLD_2 = Column(
    "premium_threshold_2", Kind.THRESHOLD, ("Premium Threshold (II)", "Prämienschwelle (II)")
)
_ABOVE = Column("tick_above", Kind.TICK, ("above threshold", "oberhalb der Schwelle"))
_HOURS = (
    _hours("pre_trading", Kind.PERIOD, "Pre-Trading"),
    _hours("continuous_trading", Kind.PERIOD, "Continuous Trading", "Fortlaufender Handel"),
    _hours("post_trading_until", Kind.TIME, "Post-Trading"),
    _hours("off_book_trading", Kind.PERIOD, "Off-book Trading", optional=True),
    _hours("off_book_post_trading_until", Kind.TIME, "Off-book Post-Trading", optional=True),
    _hours("last_trading_day_until", Kind.TIME, "Last Trading Day", "Letzter Handelstag", optional=True),
)

_TABLES = (
    Table(
        "stock_futures",
        "Single stock futures",
        "A",
        "1.6",
        ("Subsection 1.6", "Ziffer 1.6"),
        (
            _name("Futures on Shares of", "Futures auf Aktien der", unless=_NO_PLAIN_STOCKS),
            *(_ID, _GROUP, _MARKET, _SIZE, _TICK, _CURRENCY, _TES, _ENLIGHT),
        ),
    ),
    Table(
        "stock_options",
        "Stock options",
        "B",
        "2.6",
        ("Subsection 2.6", "Ziffer 2.6"),
        (
            *(_OPTION, _ID, _GROUP, _MARKET, _SIZE),
            Column("max_term_months", Kind.MONTHS, _TERM, companion="weekly"),
            *(_TICK, _CURRENCY),
            replace(_TES, companion="min_block_tes_long"),
            replace(_ENLIGHT, companion="min_block_enlight_long"),
        ),
    ),
    Table(
        "option_threshold",
        "Stock options with a premium threshold",
        "B",
        "2.6.11",
        ("with Premium Threshold", "mit Prämienschwelle"),
        (_OPTION, _ID, _GROUP, _BELOW, _THRESHOLD, _ABOVE),
    ),
    Table(
        "option_two_thresholds",
        "Stock options with two premium thresholds",
        "B",
        "2.6.11",
        ("with two Premium Thresholds", "mit zwei Prämienschwellen"),
        (_OPTION, _ID, _GROUP, _BELOW, _THRESHOLD, _BETWEEN, _THRESHOLD_2, _ABOVE),
    ),
    Table(
        "trading_hours",
        "Trading hours",
        "C",
        None,
        ("Annex C",),
        (
            _name("Product", "Produkt"),
            _ID,
            *_HOURS,
        ),
        covers_groups=True,
    ),
    Table(
        "dividend_futures",
        "Single stock dividend futures",
        "D",
        "1.13",
        ("Subsection 1.13", "Ziffer 1.13"),
        (
            _name("dividends of Shares", "Single Stock Dividend", "Aktiendividenden", unless=_NO_STOCKS),
            *(_ID, _GROUP, _MARKET),
            Column("max_term_years", Kind.YEARS, _TERM),
            *(_SIZE, _TICK, _CURRENCY, _TES, _ENLIGHT),
        ),
    ),
    Table(
        "allocation_scheme",
        "Allocation scheme",
        "E",
        None,
        ("Annex E",),
        (
            _name("Product Class", "Produktklasse"),
            Column("allocation_scheme", Kind.TEXT, ("Allocation Scheme", "Allokationsverfahren")),
            Column("path_priority", Kind.TEXT, ("Path Priority", "Pfadpriorität")),
        ),
        has_ids=False,
    ),
    Table(
        "total_return_futures",
        "Equity total return futures",
        "G",
        "1.26",
        ("Subsection 1.26", "Ziffer 1.26"),
        (
            _name("Total Return Futures", unless=_NO_STOCKS),
            _ID,
            _GROUP,
            _MARKET,
            _SIZE,
            _CURRENCY,
            _MIN_BLOCK,
        ),
    ),
    Table(
        "stock_tracking_futures",
        "Stock tracking futures",
        None,
        "1.27",
        ("Subsection 1.27", "Ziffer 1.27"),
        (_name("Stock Tracking Futures"), _ID, _GROUP, _MARKET, _SIZE, _TICK, _CURRENCY, _MIN_BLOCK),
    ),
)

CONTRACT_TERMS = Table(
    "contract_terms",
    "Contract terms",
    None,
    None,
    (),
    (
        *(_name(), _ID, _SIZE, _CURRENCY, _TICK, _BELOW, _THRESHOLD, _BETWEEN, _THRESHOLD_2, _ABOVE),
        Column("max_term_months", Kind.MONTHS, _TERM),
        Column("max_term_years", Kind.YEARS, _TERM),
        replace(_TES, companion="min_block_tes_long"),
        replace(_ENLIGHT, companion="min_block_enlight_long"),
        *_HOURS,
    ),
    can_be_whole=False,
)
"""The terms that clauses give and no annex holds: those of index, interest rate and currency products."""

TABLES: dict[str, Table] = {table.key: table for table in _TABLES}
"""Those that documents print."""
LEDGER_TABLES: dict[str, Table] = {**TABLES, CONTRACT_TERMS.key: CONTRACT_TERMS}
"""Those that statements can be about."""
FIELDS: tuple[str, ...] = tuple(dict.fromkeys(field for table in _TABLES for field in table.fields))
FREE_TEXT = frozenset(
    column.field for table in _TABLES for column in table.columns if column.kind is Kind.TEXT
)
"""The fields whose spacing and hyphens do not count."""
HOURS, ALLOCATION = TABLES["trading_hours"], TABLES["allocation_scheme"]
"""Annexes C and E, which are laid out and spoken of unlike the lists of products."""
THRESHOLD_TABLES = frozenset(("option_threshold", "option_two_thresholds"))
"""These give an option its ticks. One that enters or leaves them is listed as before."""
OWN_TABLES = frozenset(TABLES) - THRESHOLD_TABLES - {HOURS.key, ALLOCATION.key}
"""Each lists one kind of product, and no product is in two of them."""
LISTED = "listed"
"""Whether a product is listed at all. It is treated like a field that is "yes" or has no value."""

FIELD_LABELS: dict[str, str] = {
    "name": "name",
    "product_id": "product ID",
    "group_id": "group ID",
    "cash_market": "cash market",
    "contract_size": "contract size",
    "tick_size": "tick size",
    "currency": "currency",
    "min_block": "minimum block trade size",
    "min_block_tes": "minimum block trade size",
    "min_block_enlight": "minimum EnLight block size",
    "min_block_tes_long": "minimum block trade size over 24 months",
    "min_block_enlight_long": "minimum EnLight block size over 24 months",
    "max_term_months": "maximum term in months",
    "max_term_years": "maximum term in years",
    "weekly": "weekly expiries",
    "tick_below": "tick below the threshold",
    "tick_between": "tick between the thresholds",
    "tick_above": "tick above the threshold",
    "premium_threshold": "premium threshold",
    "premium_threshold_2": "second premium threshold",
    "pre_trading": "pre-trading",
    "continuous_trading": "continuous trading",
    "post_trading_until": "end of post-trading",
    "off_book_trading": "off-book trading",
    "off_book_post_trading_until": "end of off-book post-trading",
    "last_trading_day_until": "close on the last trading day",
    "allocation_scheme": "allocation scheme",
    "path_priority": "path priority",
}
FIELD_LABELS |= {
    field: f"{FIELD_LABELS[field.removesuffix(SUMMER)]} in summer"
    for field in FIELDS
    if field.endswith(SUMMER)
}


def names_of(field: str) -> tuple[str, ...]:
    """A figure's field, as any table may name it. Annexes with only one block size have their own name."""
    return (field, "min_block") if field == "min_block_tes" else (field,)

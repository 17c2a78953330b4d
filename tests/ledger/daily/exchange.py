"""What a simulated Eurex has and publishes, as plain data. Nothing here comes from the service."""

from dataclasses import dataclass, field
from datetime import date, timedelta

START, END = date(2027, 1, 4), date(2027, 12, 30)
_HOLIDAYS = (date(2027, 3, 26), date(2027, 3, 29), date(2027, 12, 24), date(2027, 12, 31))

STOCK, INDEX, BOND, ONLY_LISTED = "stock", "index", "bond", "only listed"
"""A stock future has a row in Annex A. Clauses give the terms of index and bond futures."""
LISTED, ID = "listed", "product_id"
"""These two are fields like the others. `listed` is "yes" or None."""
ADJUSTED = ".2631"
"""How each size ends that a corporate action has adjusted."""

_BLOCKS = ["25", "50", "75", "100", "250", "500"]
_OF_SHARES = {
    "contract_size": ["10", "50", "100", "500", "1000"],
    "tick_size": ["0.0001", "0.0005", "0.001", "0.005", "0.01"],
    "min_block_tes": _BLOCKS,
    "currency": ["EUR", "CHF", "USD", "SEK", "NOK"],
}
TERMS = {
    STOCK: _OF_SHARES,
    ONLY_LISTED: _OF_SHARES,
    INDEX: {
        "contract_size": ["5", "10", "20", "25", "50"],
        "tick_size": ["0.1", "0.5", "1", "2", "5"],
        "min_block_tes": _BLOCKS,
    },
    BOND: {"tick_size": ["0.001", "0.002", "0.005", "0.01", "0.02"], "min_block_tes": _BLOCKS},
}
"""By kind of product, the values that each of its terms can have."""
LIST_ONLY = {"settlement_type": ["C", "P"], "position_limit": ["1000", "20000", "300000", "999999999"]}
"""The same for fields that no amendment states."""


def is_trading_day(day):
    return day.weekday() < 5 and day not in _HOLIDAYS


def after(day, trading_days):
    """The day that lies so many trading days later, or earlier."""
    step = timedelta(days=1 if trading_days > 0 else -1)
    for _ in range(abs(trading_days)):
        day += step
        while not is_trading_day(day):
            day += step
    return day


def every_day(first=START, last=END):
    return [first + timedelta(days=number) for number in range((last - first).days + 1)]


@dataclass(frozen=True)
class Product:
    """It stays the same through every change of ID and name."""

    word: str
    """All its names have this word, and no other product's."""
    kind: str
    isin: str

    def __repr__(self):
        return self.word


@dataclass(frozen=True)
class Edit:
    """What an amendment does to one product."""

    product: Product
    before: dict
    """The rule book's values. Empty for an introduction."""
    changes: dict


@dataclass(eq=False)
class Amendment:
    circular: str
    day: date
    edits: list[Edit]
    corrects: "Amendment | None" = None


@dataclass(eq=False)
class Postponement:
    """A circular that gives an amendment a later day: in words, or by printing it again."""

    circular: str
    amendment: Amendment
    day: date
    is_in_words: bool


@dataclass(eq=False)
class Acceptance:
    """A person accepts the review that proposes a postponement."""

    postponement: Postponement


@dataclass(eq=False)
class Withdrawal:
    amendment: Amendment


@dataclass(eq=False)
class Edition:
    day: date
    rule_book: dict
    """By product, its values."""


@dataclass(eq=False)
class Notice:
    """One version of the notice of a corporate action."""

    number: str
    product: Product
    product_id: str
    day: date
    announces: dict = field(default_factory=dict)
    """By field, the old and the new value. A size here is the standard size."""
    adjusted_size: tuple[str, str] | None = None
    is_called_off: bool = False


@dataclass(eq=False)
class ListFile:
    """What the site gives on a day when it is asked for the product list."""

    day: date
    rows: dict
    """By product, its values."""
    cut_to: float | None = None
    """The share of it that arrives, if it breaks off."""

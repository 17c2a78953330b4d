"""Small texts in Eurex's layout, and what a row claims for sure."""

from notifier.reading.text.reader import read_text

FUTURES = (
    "Futures on Shares of Product ID Group ID* Cash Market ID* Contract Size Minimum Price Change Currency**"
)
BLOCKS = "Minimum Block Trade Size (TES) Minimum Block Trade Size (Eurex EnLight)"
OPTIONS = (
    "Options on Shares of Product ID Group ID* Cash Market ID* Contract Size Maximum Term (Months) "
    f"Minimum Price Change Currency** {BLOCKS}"
)
HOURS = (
    "Product Product ID Pre-Trading Period Continuous Trading Post-Trading Period Until Off-book Trading "
    "Period Off-book Post-Trading Period until Last Trading Day Trading until"
)


def amendment(*lines, scanned=False):
    return read_text("\n".join(["[…]", *lines, ""]), scanned=scanned)


def only_row(*lines, scanned=False):
    document = amendment(*lines, scanned=scanned)
    assert (len(document.rows), document.unread) == (1, [])
    return document.rows[0]


def facts(row):
    return {field: cell for field, cell in (row.values | row.fused).items() if field not in row.unclear}

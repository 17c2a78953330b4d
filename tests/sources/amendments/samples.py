"""Documents for the site. The tests' clock stands at TODAY."""

from datetime import date, timedelta

from tests.support.pdfs import amendment, consolidated, document, row, table

TODAY = date(2026, 12, 21)
PRODUCTS = ("AAAF", "BBBF", "CCCF", "DDDF")


def day(offset):
    return TODAY + timedelta(days=offset)


def annexes(as_of=None, **blocks):
    rows = (row(product, min_block_tes=blocks.get(product, "50")) for product in PRODUCTS)
    return consolidated(table("stock_futures", *rows), as_of=as_of)


def change(as_of, *products, new="75", **options):
    """Each product's minimum block trade size goes from 50 to `new`."""
    rows = (row(product, min_block_tes=f"[-50-]{{+{new}+}}") for product in products)
    return amendment(table("stock_futures", *rows), as_of=as_of, **options)


ANNEXES = annexes()
UNRELATED = document("Liquidity provider scheme", "Rebates are paid monthly.", header=False)

"""Tells a list that is broken off from one that has lost products."""

from collections.abc import Collection

from notifier.ingest.product_list.columns import LAST_ROWS, Layout, ListContent
from notifier.specs.product_list.floods import is_over_a_tenth
from notifier.specs.product_list.table import Products


def is_cut(new: ListContent, unannounced: Collection[str], before: Products, earlier: Layout) -> bool:
    """Whether the file seems to be broken off. `unannounced` are the products that it lacks unannounced."""
    if is_over_a_tenth(len(unannounced), len(before)):
        return True
    absent = [product_id for product_id in earlier.last_rows if product_id not in new.products]
    ends_within_a_line = earlier.ends_in_whole_line and new.layout.ends_in_whole_line is False
    if ends_within_a_line and absent and absent[-1] == earlier.last_rows[-1]:
        return True
    if len(absent) < LAST_ROWS:
        return False
    # That some of the last products were due to leave does not explain the others.
    return len(unannounced) >= LAST_ROWS or any(product_id in unannounced for product_id in absent)

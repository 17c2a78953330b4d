"""The options that make a filter."""

from pathlib import Path
from typing import Annotated, Any

import typer


def _criterion(flag: str, metavar: str, help_text: str) -> Any:
    return typer.Option(
        flag, metavar=metavar, help=help_text, rich_help_panel="Filter (repeat, or use commas)"
    )


Products = Annotated[list[str] | None, _criterion("--product", "ID", "Watch this product.")]
ProductsFile = Annotated[
    Path | None, _criterion("--products-file", "FILE", "Watch the products listed here.")
]
Groups = Annotated[list[str] | None, _criterion("--group", "ID", "Watch this group, such as DE11.")]
Tables = Annotated[
    list[str] | None, _criterion("--table", "TABLE", "Only this table, such as stock_futures.")
]
Fields = Annotated[list[str] | None, _criterion("--field", "FIELD", "Only changes of it, such as tick_size.")]
Types = Annotated[list[str] | None, _criterion("--type", "TYPE", "Only this type, such as product.removed.")]
MinSeverity = Annotated[str | None, _criterion("--min-severity", "LEVEL", "low, medium or high.")]


def given_criteria(
    products: list[str] | None, products_file: Path | None, *others: object
) -> dict[str, object]:
    """For `Filter.of`. The options come in the order in which they are declared above."""
    if products_file:
        from notifier.delivery.subscriptions.watch_list import read_watch_list

        products = [*(products or ()), *read_watch_list(products_file)]
    names = ("products", "groups", "tables", "fields", "types", "min_severity")
    return {name: value for name, value in zip(names, (products, *others), strict=True) if value}

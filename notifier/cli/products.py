"""`notifier product`."""

from datetime import date
from typing import Annotated

import typer

from notifier.cli.common import Format, JsonFlag, date_option, open_context
from notifier.cli.output import print_csv, print_json, print_workbook, say

app = typer.Typer()


@app.command(rich_help_panel="Specs")
def product(
    wanted: Annotated[
        str | None,
        typer.Argument(metavar="[ID]", help="A product ID, ISIN, vendor's code or name. Default: all."),
    ] = None,
    as_of: Annotated[date | None, date_option("--as-of", "Default: today.")] = None,
    format_: Annotated[Format, typer.Option("--format")] = Format.table,
    as_json: JsonFlag = False,
) -> None:
    """Show a product's record: each term with its source, and what is pending."""
    from notifier.cli.record_output import print_overview, print_records
    from notifier.use_cases import products

    with open_context() as context:
        if wanted is None:
            records = products.records(context, as_of)
        else:
            records = products.find(context, wanted, as_of)

    chosen = Format.json if as_json else format_
    if not records:
        nothing = "No product is stored." if wanted is None else products.unknown_text(wanted)
        say(nothing, stderr=chosen is not Format.table)
    if chosen is Format.json:
        for record in records:
            print_json(record.to_json())
    elif chosen is not Format.table:
        from notifier.use_cases import record_export

        if chosen is Format.xlsx:
            print_workbook(record_export.as_workbook(records), "products.xlsx")
        else:
            print_csv(record_export.as_csv(records))
    elif wanted is not None:
        print_records(records)
    elif records:
        print_overview(records)

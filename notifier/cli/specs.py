"""Commands on the stored specs."""

from collections import Counter
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import Format, JsonFlag, date_option, open_context, warning_mirrors
from notifier.cli.output import print_csv, print_json, print_workbook, say
from notifier.errors import InputError

if TYPE_CHECKING:
    from notifier.context import Context
    from notifier.specs.timeline import Spec

app = typer.Typer()
_PANEL = "Specs"


@app.command(rich_help_panel=_PANEL)
def specs(
    product: Annotated[str | None, typer.Argument(help="A product ID, ISIN or name. Default: all.")] = None,
    as_of: Annotated[date | None, date_option("--as-of", "Default: today.")] = None,
    table: Annotated[str | None, typer.Option(help="Only this table, such as stock_options.")] = None,
    format_: Annotated[Format, typer.Option("--format")] = Format.table,
    as_json: JsonFlag = False,
) -> None:
    """Show the rows of each table, as the rule book and the product list have them."""
    from notifier.reading.spreadsheet import write_specs, write_specs_workbook
    from notifier.specs.product_list.table import ALL_TABLES
    from notifier.use_cases import catalogue

    if table and table not in ALL_TABLES:
        raise InputError(f"--table: {table} is not one of {', '.join(ALL_TABLES)}.")
    with open_context() as context:
        day = as_of or context.today()
        found = catalogue.specs(context, product, day, table)
        if not as_json and format_ is Format.table:
            _print_for_people(context, found, product, day)
            return
    rows = ((spec.table, spec.product_id, spec.values) for spec in found)
    if as_json or format_ is Format.json:
        for spec in found:
            print_json(spec.to_json())
    elif format_ is Format.xlsx:
        print_workbook(write_specs_workbook(rows), "specs.xlsx")
    else:
        print_csv(write_specs(rows))


def _print_for_people(context: "Context", found: "list[Spec]", product: str | None, day: date) -> None:
    """The records, and then the rows that they are made of."""
    from notifier.cli.document_output import print_specs
    from notifier.cli.record_output import print_overview, print_records
    from notifier.use_cases import catalogue, products

    if product:
        print_records(products.find(context, product, day))
    elif ids := {spec.product_id for spec in found if spec.product_id}:
        records = [record for record in products.records(context, day) if record.product_id in ids]
        print_overview(records, f"Records as of {day}")
        say()
    if not found:
        say(f"No spec{f' of {product}' if product else ''} is stored for {day}.")
        return
    say("The rows below are as each source has them. Where they differ, the record above holds.")
    say()
    rows = ((spec.table, spec.product_id, spec.values) for spec in found)
    print_specs(rows, catalogue.list_day(context, day))


@app.command("import-specs", rich_help_panel=_PANEL)
def import_specs(
    file: Annotated[Path, typer.Argument(help="This program's CSV or xlsx, or Eurex's product list.")],
    effective_date: Annotated[
        date | None, date_option("--effective-date", "Valid from. Default: today.")
    ] = None,
    complete: Annotated[bool, typer.Option("--complete", help="Its tables list every product.")] = False,
    announce: Annotated[bool, typer.Option("--announce", help="Make events of what differs.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Set a silent baseline from a CSV or Excel file."""
    from notifier import ingest
    from notifier.cli.event_output import print_events
    from notifier.reading.read import read_bytes
    from notifier.reading.spreadsheet import read_specs

    read = read_specs(read_bytes(file), str(file))
    with open_context() as context, warning_mirrors(context, as_json):
        done = ingest.import_specs(
            context, file.name, read, effective_date, complete=complete, announce=announce
        )
        for note in read.skipped:
            say(note, stderr=True)
        if done.events:
            print_events(context, done.events, as_json)
        if as_json:
            return
        counts = (f"{count} {table}" for table, count in Counter(row.table for row in read.rows).items())
        say(f"Imported {len(read.rows)} specs: {', '.join(counts)}.")
        unannounced = done.changed and not announce
        silently = " Nobody was alerted: --announce makes events of changes." if unannounced else ""
        say(f"Stored values changed: {done.changed}.{silently}")
        if done.overruled:
            say(f"Values left out, as an amendment shows them to be behind or ahead: {done.overruled}.")


@app.command(rich_help_panel=_PANEL)
def history(
    product: Annotated[str, typer.Argument(help="A product ID, ISIN or name.")],
    as_of: Annotated[date | None, date_option("--as-of", "The product that has the ID on this day.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show how a product's specs have changed, and will change."""
    from notifier.cli.record_output import print_history
    from notifier.use_cases import catalogue

    with open_context() as context:
        dossier, today = catalogue.dossier(context, product, as_of), context.today()
    if as_json:
        for entry in dossier.history:
            print_json(entry.to_json())
    elif dossier.history:
        print_history(dossier.records, dossier.history, today)
        for other in dossier.other_holders.get(product.strip().upper(), ()):
            say(f"This ID also stands for {other.name or 'another product'}: see --as-of {other.since}.")
    else:
        say(f"Nothing is stored about {product}.")


@app.command(rich_help_panel=_PANEL)
def upcoming(
    days: Annotated[int | None, typer.Option(min=1, max=36500, help="Look only so far ahead.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the changes that are still to take effect, or overdue."""
    from notifier.cli.event_output import print_upcoming
    from notifier.use_cases import catalogue

    with open_context() as context:
        until = context.today() + timedelta(days) if days else None
        print_upcoming(context, catalogue.awaited(context, until), as_json)

"""Commands on the stored specs."""

import sys
from collections import Counter
from datetime import date, timedelta
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, date_option, open_context, warning_mirrors
from notifier.cli.output import print_json, print_table, say
from notifier.errors import InputError

if TYPE_CHECKING:
    from notifier.specs.timeline import Step

app = typer.Typer()
_PANEL = "Specs"


class Format(StrEnum):
    table = "table"
    csv = "csv"
    xlsx = "xlsx"
    json = "json"


@app.command(rich_help_panel=_PANEL)
def specs(
    product: Annotated[str | None, typer.Argument(help="A product ID or ISIN. Default: all.")] = None,
    as_of: Annotated[date | None, date_option("--as-of", "Default: today.")] = None,
    table: Annotated[str | None, typer.Option(help="Only this table, such as stock_options.")] = None,
    format_: Annotated[Format, typer.Option("--format")] = Format.table,
    as_json: JsonFlag = False,
) -> None:
    """Show the stored specs."""
    from notifier.cli.document_output import print_specs
    from notifier.reading.spreadsheet import write_specs, write_specs_workbook
    from notifier.specs.product_list.table import ALL_TABLES
    from notifier.use_cases import catalogue

    if table and table not in ALL_TABLES:
        raise InputError(f"--table: {table} is not one of {', '.join(ALL_TABLES)}.")
    with open_context() as context:
        day = as_of or context.today()
        found = catalogue.specs(context, product, day, table)
    rows = ((spec.table, spec.product_id, spec.values) for spec in found)
    if as_json or format_ is Format.json:
        for spec in found:
            print_json(spec.to_json())
    elif format_ is Format.xlsx:
        if sys.stdout.isatty():
            raise InputError("A workbook cannot be shown in a terminal. Add `> specs.xlsx`.")
        sys.stdout.buffer.write(write_specs_workbook(rows))
    elif format_ is Format.csv:
        sys.stdout.buffer.write(write_specs(rows).encode())
    elif found:
        print_specs(rows)
    else:
        say(f"No spec{f' of {product}' if product else ''} is stored for {day}.")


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
    product: Annotated[str, typer.Argument(help="A product ID or ISIN.")],
    as_of: Annotated[date | None, date_option("--as-of", "The product that has the ID on this day.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show how a product's specs have changed, and will change."""
    from notifier.use_cases import catalogue

    with open_context() as context:
        entries, today = catalogue.history(context, product, as_of), context.today()
        others = catalogue.other_holders(context, product, as_of)
    if as_json:
        for entry in entries:
            print_json(entry.to_json())
    elif entries:
        rows = (
            (
                _day_text(entry.step.effective_date, today),
                entry.step.table,
                entry.step.product_id or "",
                _step_text(entry.step),
                entry.source_label,
            )
            for entry in entries
        )
        print_table(
            ("Effective", "Table", "ID", "Change", "Source"), rows, entries[-1].step.values.get("name")
        )
        for other in others:
            say(f"This ID also stands for {other.name or 'another product'}: see --as-of {other.since}.")
    else:
        say(f"Nothing is stored about {product}.")


@app.command(rich_help_panel=_PANEL)
def upcoming(
    days: Annotated[int | None, typer.Option(min=1, max=36500, help="Look only so far ahead.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the changes that are still to take effect, or overdue."""
    from notifier.cli.event_output import print_events
    from notifier.use_cases import catalogue

    with open_context() as context:
        events = catalogue.upcoming(context, until=context.today() + timedelta(days) if days else None)
        events = list({event.id: event for event in (*catalogue.overdue(context), *events)}.values())
        states = catalogue.states(context, events)
        print_events(context, events, as_json, nothing="No change is pending.", states=states)


def _day_text(day: date, today: date) -> str:
    return f"{day} (pending)" if day > today else str(day)


def _step_text(step: "Step") -> str:
    from notifier.specs.wording import change_text, terms_text

    if step.action == "changed":
        return "\n".join(change_text(field, change) for field, change in step.changes.items())
    return "removed" if step.action == "removed" else f"{step.action}: {terms_text(step.table, step.values)}"

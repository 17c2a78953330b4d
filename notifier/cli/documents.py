"""Commands on documents and the event log."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from notifier.cli.common import JsonFlag, date_option, open_context, warning_mirrors
from notifier.cli.output import print_json, print_table, progress, say
from notifier.errors import InputError

if TYPE_CHECKING:
    from notifier.context import Context
    from notifier.ingest import Ingested
    from notifier.specs.document import Document

app = typer.Typer()
_PANEL = "Documents and events"


@app.command(rich_help_panel=_PANEL)
def parse(
    file: Annotated[Path, typer.Argument(help="A PDF, a Word file or a text.")], as_json: JsonFlag = False
) -> None:
    """Read a document and show what is in it. Nothing is stored."""
    from notifier.cli.document_output import show_file

    show_file(file, as_json)


@app.command(rich_help_panel=_PANEL)
def ingest(
    files: Annotated[list[Path], typer.Argument(help="Documents or Eurex's productlist.csv, oldest first.")],
    effective_date: Annotated[
        date | None, date_option("--effective-date", "Overrules a document's own date; the day of a list.")
    ] = None,
    replaces: Annotated[
        str | None, typer.Option(metavar="SHA256", help="The document that this one corrects.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Read documents, compare them with the stored specs, store them and queue their events."""
    from concurrent.futures import ThreadPoolExecutor

    if replaces and len(files) > 1:
        raise InputError("--replaces goes with one file.")
    with ExitStack() as stack:
        # The files are read in a child process while this one loads the database code.
        with (
            ThreadPoolExecutor(1) as pool,
            progress(f"Reading {', '.join(file.name for file in files)}") as tell,
        ):
            reading = pool.submit(_read_all, files)
            context = stack.enter_context(open_context())
            stack.enter_context(warning_mirrors(context, as_json))
            from notifier.ingest import ingest_given
            from notifier.specs.origin import Origin
            from notifier.store.documents import full_hash

            with context.database.read() as session:
                corrected = full_hash(session, replaces) if replaces else None
            results = []
            for file, (data, document) in zip(files, reading.result(), strict=True):
                tell(f"Comparing {file.name}")
                origin = Origin(file.name, effective_date=effective_date, replaces=corrected)
                results.append(ingest_given(context, data, origin, document))
        for result in results:
            _print_result(context, result, as_json)


@app.command(rich_help_panel=_PANEL)
def reread(
    documents: Annotated[
        list[str] | None, typer.Argument(help="SHA-256s, or their starts. Default: all.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Read archived documents again with this version, and report only what now differs."""
    from notifier.ingest import reread as read_again

    with open_context() as context, warning_mirrors(context, as_json):
        with progress("Reading") as tell:
            results = list(read_again(context, documents or (), tell))
        for result in results:
            if result.failure:
                say(f"Still unreadable: {result.failure}", stderr=True)
            elif result.events:
                _print_result(context, result, as_json)
    if not as_json:
        differing = sum(bool(result.events or result.specs_changed) for result in results)
        say(f"Documents read again: {len(results)}. With a different result: {differing}.")


@app.command(rich_help_panel=_PANEL)
def withdraw(
    document: Annotated[str, typer.Argument(metavar="SHA256", help="As `documents` lists it, or its start.")],
    comment: Annotated[str | None, typer.Option(help="Why. It goes out with the retractions.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Take back all that a document says, and retract its events."""
    from notifier.cli.event_output import print_events
    from notifier.ingest import withdraw as take_back

    with open_context() as context:
        found = take_back(context, document, comment)
        print_events(context, found, as_json, nothing="Withdrawn. No event rested on this document alone.")


@app.command("documents", rich_help_panel=_PANEL)
def list_documents(as_json: JsonFlag = False) -> None:
    """List the archived documents."""
    from notifier.store.documents import readings

    with open_context() as context, context.database.read() as session:
        found = readings(session)
    if as_json:
        keys = {"name", "kind", "effective_date", "ingested_at", "circular", "url"}
        for one in found:
            print_json({"sha256": one.document, **one.model_dump(mode="json", include=keys)})
    elif found:
        rows = (
            (str(r.document)[:12], str(r.effective_date), r.kind, r.circular or "", r.name) for r in found
        )
        print_table(("SHA-256", "Effective", "Kind", "Circular", "Name"), rows)
    else:
        say("No documents.")


@app.command(rich_help_panel=_PANEL)
def events(
    product: Annotated[str | None, typer.Option(help="Only those about this product ID or ISIN.")] = None,
    types: Annotated[
        list[str] | None, typer.Option("--type", help="Only these types. Repeat, or use commas.")
    ] = None,
    after: Annotated[str | None, typer.Option(metavar="EVENT_ID", help="Only those after this one.")] = None,
    limit: Annotated[int | None, typer.Option(min=1, help="At most so many.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Show the event log, oldest first."""
    from notifier.cli.event_output import print_reports
    from notifier.use_cases import event_log

    named = event_log.checked_types(types or [], "--type")
    with open_context() as context:
        logged = event_log.read(
            context, for_program=as_json, types=named, product=product, after=after, limit=limit
        )
        if as_json:
            for event in logged:
                print_json(event.to_json())
        else:
            print_reports(logged)


def _read_all(files: list[Path]) -> "list[tuple[bytes, Document | None]]":
    """All before any is stored: one bad file then changes nothing."""
    from notifier.reading.isolation import read_isolated
    from notifier.reading.read import is_daily_list, read_bytes

    given = ((read_bytes(file), str(file)) for file in files)
    return [(data, None if is_daily_list(data, name) else read_isolated(data, name)) for data, name in given]


def _print_result(context: "Context", result: "Ingested", as_json: bool) -> None:
    from notifier.cli.event_output import print_events

    if result.note:
        outcome = result.note
    elif result.withdrawn:
        outcome = f"withdrawn before. To let it stand again, add --replaces {result.sha256[:12]}"
    elif result.known:
        outcome = "ingested before, nothing new"
    elif result.kind == "other":
        outcome = "archived; it is not about the Contract Specifications"
    else:
        kind = "consolidated edition" if result.kind == "consolidated" else result.kind
        outcome = f"{kind} with {result.rows} rows, nothing to report"
    print_events(context, result.events, as_json, nothing=f"{result.name}: {outcome}.")

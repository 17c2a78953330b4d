"""Options, settings and the database, as the commands share them."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from notifier.cli.output import say

if TYPE_CHECKING:
    from notifier.context import Context
    from notifier.settings import Settings

JsonFlag = Annotated[bool, typer.Option("--json", help="Print JSON for programs.")]


class Format(StrEnum):
    table = "table"
    csv = "csv"
    xlsx = "xlsx"
    json = "json"


@dataclass
class GlobalOptions:
    config: Path | None = None


options = GlobalOptions()


def date_option(name: str, help_text: str) -> Any:
    return typer.Option(name, parser=_date, metavar="YYYY-MM-DD", help=help_text)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date like 2027-01-11.") from None


def settings() -> "Settings":
    """Loads the settings, and starts logging as they say."""
    import logging

    from notifier.channels.registry import mistakes_in
    from notifier.logs import start_logging
    from notifier.settings.loading import load_settings, stray_variables

    loaded = load_settings(options.config, mistakes_in)
    start_logging(loaded.log)
    for warning in stray_variables():
        logging.getLogger(__name__).warning(warning)
    return loaded


@contextmanager
def open_context(*, unattended: bool = False) -> Iterator["Context"]:
    """The migrated database, with the subscriptions that the config file declares.

    If it fails in a command that runs `unattended`, the operator is told.
    """
    from notifier.startup import opened

    loaded = settings()
    with ExitStack() as stack:
        if unattended:
            from notifier.delivery.outage import watching_database

            stack.enter_context(watching_database(loaded))
        yield stack.enter_context(opened(loaded))


@contextmanager
def warning_mirrors(context: "Context", as_json: bool) -> Iterator[None]:
    """Says at its end if records have changed without events."""
    from notifier.use_cases import mirror

    before = mirror.last_ingestion(context)
    yield
    if mirror.needs_export(context, before):
        say("A mirror of the records needs a new export: `notifier product --json`.", stderr=as_json)

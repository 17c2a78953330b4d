"""Commands that run the service and look after it."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from notifier.cli import common
from notifier.cli.common import JsonFlag, open_context
from notifier.cli.output import print_json, progress, say
from notifier.errors import InputError

app = typer.Typer()
_PANEL = "Operations"
_AFTER_RESTORING = (
    "What was found or sent after the backup is found and sent again. A finding keeps its event ID, "
    "so a webhook receiver can drop it, but people in chats and by mail see it twice. "
    "Uploads, answers to reviews and done marks since the backup are gone."
)


@app.command()
def run(as_json: JsonFlag = False) -> None:
    """Run the service: watch Eurex, deliver events, and serve the pages and the API."""
    import signal
    import threading
    from collections.abc import Sequence

    from notifier.cli.event_output import print_events
    from notifier.specs.events import Event

    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        # Not in the handler itself: it can interrupt the main thread while that holds the event's lock.
        signal.signal(number, lambda *_: threading.Thread(target=stop.set).start())
    with open_context(unattended=True) as context:
        from notifier.service import Service

        def show(events: Sequence[Event]) -> None:
            print_events(context, events, as_json)
            sys.stdout.flush()

        if not Service(context, show).run(until=stop):
            os._exit(0)  # Python would wait for the job's thread.


@app.command(rich_help_panel=_PANEL)
def status(as_json: JsonFlag = False) -> None:
    """Show the last poll, the backlog and the open reviews."""
    from notifier.cli.status_output import print_status
    from notifier.use_cases.status import status as read_status

    with open_context() as context:
        found = read_status(context)
    if as_json:
        print_json(found.to_json())
    else:
        print_status(found)
    if found.database_failure:
        raise typer.Exit(1)


@app.command(rich_help_panel=_PANEL)
def init(
    file: Annotated[Path | None, typer.Argument(help="Default: where the commands look for it.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Write a config file with every setting explained."""
    from notifier.settings.example import example_config
    from notifier.settings.loading import CONFIG_VARIABLE, default_config_path

    path = file or common.options.config or Path(os.environ.get(CONFIG_VARIABLE) or default_config_path())
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600, exist_ok=False)
        path.write_text(example_config(), encoding="utf-8")
    except FileExistsError:
        raise InputError(f"{path} exists already, and is left as it is.") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    if as_json:
        print_json({"path": str(path)})
    else:
        option = "" if path == default_config_path() else f" --config {path}"
        say(f"Wrote {path}. Edit it, then check it with `notifier{option} doctor`.")


@app.command(rich_help_panel=_PANEL)
def backup(file: Annotated[Path, typer.Argument(help="A new file.")], as_json: JsonFlag = False) -> None:
    """Write everything stored to one file, also while the service runs."""
    from notifier.store import backup as backups
    from notifier.store.database import Database

    url = common.settings().database_url
    with Database.open(url, any_encoding=True) as database, progress("Backing up"):
        counts = backups.backup(database, file)
    _print_counts(counts, as_json, f"Saved to {file}", "It holds the subscribers' secrets.")


@app.command(rich_help_panel=_PANEL)
def restore(
    file: Annotated[Path, typer.Argument(help="A backup, from SQLite or PostgreSQL.")],
    replace: Annotated[
        bool, typer.Option("--replace", help="Overwrite a database that is not empty.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Load a backup into the configured database."""
    from notifier.store import backup as backups
    from notifier.store.database import Database

    with Database.open(common.settings().database_url) as database, progress("Restoring"):
        counts = backups.restore(file, database, replace=replace)
    _print_counts(counts, as_json, f"Restored to {database.label}", _AFTER_RESTORING)


def _print_counts(counts: dict[str, int], as_json: bool, done: str, note: str) -> None:
    if as_json:
        print_json({"rows": counts, "note": note})
    else:
        listed = ", ".join(f"{name}s {counts[name]}" for name in ("document", "event", "subscription"))
        say(f"{done}: {listed}. {note}")

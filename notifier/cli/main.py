"""The `notifier` command."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from notifier import __version__
from notifier.cli import (
    common,
    deliveries,
    demo,
    documents,
    operations,
    review,
    site,
    specs,
    subscriptions,
    tokens,
)
from notifier.cli.output import printable
from notifier.errors import NotifierError

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for _module in (operations, demo, site, documents, specs, review, subscriptions, deliveries, tokens):
    app.add_typer(_module.app)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _global_options(
    config: Annotated[Path | None, typer.Option(help="A TOML file of settings.")] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact change events from amendments to Eurex's Contract Specifications."""
    common.options.config = config


def _arranged(arguments: list[str]) -> list[str]:
    """`--config` and `--json` may stand before or after the command's name."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    front: list[str] = []
    rest: list[str] = []
    words = iter(arguments[:end])
    for word in words:
        if word == "--config" and (path := next(words, None)) is not None:
            front += [word, path]
        else:
            (front if word.startswith("--config=") else rest).append(word)
    return front + sorted(rest, key=lambda word: word == "--json") + arguments[end:]


def main(arguments: list[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(_arranged(sys.argv[1:] if arguments is None else arguments), prog_name="notifier")
    except NotifierError as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_status)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

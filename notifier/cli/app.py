"""All commands, and the options that they share."""

from pathlib import Path
from typing import Annotated

import typer

from notifier import __version__
from notifier.cli import (
    check,
    common,
    deliveries,
    demo,
    documents,
    operations,
    polling,
    products,
    review,
    specs,
    subscriptions,
    tokens,
)
from notifier.cli.help import PlainFlags

app = typer.Typer(cls=PlainFlags, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for _module in (
    operations,
    demo,
    polling,
    documents,
    products,
    specs,
    check,
    review,
    subscriptions,
    deliveries,
    tokens,
):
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

"""The `notifier` command: its arguments, its errors and its exit status."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path

from notifier.cli.output import printable
from notifier.errors import NotifierError


def main(arguments: list[str] | None = None) -> None:
    # Imports and reading make many objects and little garbage. Searching them costs a fifth of a command.
    # `ingest` and `product` end soon, and need no search. A service must not gather as much garbage.
    words = _arranged(sys.argv[1:] if arguments is None else arguments)
    gc.set_threshold(500_000 if words[:1] in (["ingest"], ["product"]) else 100_000)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    try:
        _dispatch(words)
    except NotifierError as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _dispatch(arguments: list[str]) -> None:
    match arguments:
        # Scripts call this once for each file, and loading Typer takes longer than reading most.
        case ["parse", file, *flags] if not file.startswith("-") and flags in ([], ["--json"]):
            from notifier.cli.document_output import show_file

            show_file(Path(file), as_json=bool(flags))
        case _:
            from notifier.cli.app import app

            app(arguments, prog_name="notifier")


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

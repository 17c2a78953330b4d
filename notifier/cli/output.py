"""Results go to standard output; logs and progress to standard error. Outside text is never markup."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from typing import TYPE_CHECKING

from notifier.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_DRAWN_ROWS = 300
_GAP = 3
"""Between two columns that are drawn."""

Cell = str | tuple[str, str]
"""Text, or text and its style."""


def print_json(value: object) -> None:
    """One value on one line."""
    sys.stdout.write(json.dumps(value, ensure_ascii=False, default=str) + "\n")


def print_csv(text: str) -> None:
    sys.stdout.buffer.write(text.encode())


def print_workbook(data: bytes, usual_name: str) -> None:
    if sys.stdout.isatty():
        raise InputError(f"A workbook cannot be shown in a terminal. Add `> {usual_name}`.")
    sys.stdout.buffer.write(data)


def printable(text: str) -> str:
    """Without the characters that would steer the terminal."""
    return _CONTROL.sub(" ", text)


def console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(*parts: Cell, stderr: bool = False) -> None:
    styled = [(printable(text), style) for text, style in map(_styled, parts)]
    stream = sys.stderr if stderr else sys.stdout
    if stream.isatty():
        from rich.text import Text

        console(stderr=stderr).print(Text.assemble(*styled), soft_wrap=True)
    else:
        print("".join(text for text, _ in styled), file=stream, flush=True)


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[Cell]], title: str | None = None, *, whole: bool = False
) -> None:
    """With `whole`, no word or number is broken: where the columns do not fit, each row is a paragraph."""
    cells = [[(printable(text), style) for text, style in map(_styled, row)] for row in rows]
    if title:
        say((title, "bold"))
    texts = [list(headings), *([text for text, _ in row] for row in cells)]
    if not sys.stdout.isatty() or len(cells) > _DRAWN_ROWS:
        _print_plain_table(texts)
    elif not whole:
        _draw_table(headings, cells, [None] * len(headings))
    elif widths := _unbroken_widths(texts, console().width):
        _draw_table(headings, cells, widths)
    else:
        _draw_stacked(headings, cells)


@contextmanager
def progress(first: str) -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal, with a function that says what is being done."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.text import Text

    with console(stderr=True).status(Text(printable(first))) as status:
        yield lambda text: status.update(Text(printable(text)))


def _styled(cell: Cell) -> tuple[str, str]:
    return (cell, "") if isinstance(cell, str) else cell


def _unbroken_widths(rows: list[list[str]], room: int) -> list[int] | None:
    """Widths at which each column wraps only between words. None if there is no room for that."""
    columns = list(zip(*rows, strict=True))
    widths = [max(len(word) for text in column for word in text.split()) for column in columns]
    wanted = [max(len(line) for text in column for line in text.splitlines()) for column in columns]
    spare = room - sum(widths) - _GAP * (len(columns) - 1)
    if spare < 0:
        return None
    by_need = sorted(range(len(columns)), key=lambda place: wanted[place] - widths[place])
    for served, place in enumerate(by_need):
        share = min(wanted[place] - widths[place], spare // (len(columns) - served))
        widths[place] += share
        spare -= share
    return widths


def _draw_stacked(headings: Sequence[str], rows: list[list[tuple[str, str]]]) -> None:
    from rich.padding import Padding
    from rich.text import Text

    terminal = console()
    for (first, _), *others in rows:
        terminal.print(Text(f"{headings[0]}: {first}", "bold"))
        cells = zip(headings[1:], others, strict=True)
        labelled = (Text.assemble((f"{heading}: ", "dim"), cell) for heading, cell in cells if cell[0])
        terminal.print(Padding.indent(Text("; ").join(labelled), 2))


def _draw_table(
    headings: Sequence[str], rows: list[list[tuple[str, str]]], widths: Sequence[int | None]
) -> None:
    from rich import box
    from rich.table import Column, Table
    from rich.text import Text

    columns = (
        Column(heading, overflow="fold", width=width) for heading, width in zip(headings, widths, strict=True)
    )
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*(Text(text, style) for text, style in row))
    console().print(table)


def _print_plain_table(rows: list[list[str]]) -> None:
    """For pipes, where grep must find whole lines, and for long tables, which Rich needs seconds for."""
    lines = [line for row in rows for line in zip_longest(*(text.split("\n") for text in row), fillvalue="")]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())

"""A document that has been read, and stored specs, on the terminal."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import groupby
from pathlib import Path

from notifier.cli.output import Cell, print_json, print_table, progress, say
from notifier.reading.read import read_bytes, read_document
from notifier.specs.document import Clause, Document, Row
from notifier.specs.product_list.table import ALL_LABELS, ALL_TABLES, MAIN_TERMS, PRODUCT_LIST
from notifier.specs.tables import CONTRACT_TERMS, SUMMER, TABLES, Column, Table

_HEADINGS = {
    "product_id": "ID",
    "product_isin": "ISIN",
    "group_id": "Group",
    "cash_market": "Market",
    "contract_size": "Size",
    "tick_size": "Tick",
    "currency": "Ccy",
    "max_term_months": "Months",
    "max_term_years": "Years",
    "min_block": "Block",
    "min_block_tes": "TES",
    "min_block_enlight": "EnLight",
}
_SIDE_BY_SIDE = 3
_MARKS: dict[str | None, Cell] = {
    "added": ("+", "bold green"),
    "removed": ("−", "bold red"),
    "changed": ("~", "bold yellow"),
    None: "",
}
_KINDS = {
    "amendment": "an amendment",
    "consolidated": "a consolidated edition",
    "other": "not about the Contract Specifications",
}


def show_file(file: Path, as_json: bool) -> None:
    with progress(f"Reading {file.name}"):
        document = read_document(read_bytes(file), str(file))
    if as_json:
        print_json(document.to_json())
    else:
        _print_document(file.name, document)


def _print_document(name: str, document: Document) -> None:
    dated = f", effective {document.effective_date}" if document.effective_date else ""
    say((f"{name}: {_KINDS[document.kind]}{dated}", "bold"))
    if document.other_dates:
        say(f"Some changes may take effect on {' or '.join(map(str, document.other_dates))} instead.")
    items: list[Row | Clause] = [*document.rows, *document.clauses]
    has_dates = any(item.effective_date not in (None, document.effective_date) for item in items)
    day_heading = ["Effective"] if has_dates else []

    def day(item: Row | Clause) -> list[str]:
        return [str(item.effective_date or document.effective_date or "")] if has_dates else []

    rows, edits, unread = len(document.rows), len(document.edits), len(document.unread)
    say(f"Pages {document.pages}, rows {rows}, edits {edits}, unread {unread}")
    if document.marks_lost:
        say("The marks are lost. “50 | 75” is a cell with two values; “?” is a reading that is not certain.")
    for key, group in groupby(document.rows, lambda row: row.table):
        table = TABLES[key]
        cells = (
            [_MARKS[row.mark], *(_read_cell(row, column) for column in table.columns), *day(row)]
            for row in group
        )
        say()
        print_table(["", *_headings(table), *day_heading], cells, table.label)
    clauses = [c for c in document.clauses if c.before != c.after]
    edited = ((str(c.place.page), c.section or "", c.before, c.after, *day(c)) for c in clauses)
    _print_list("Edited passages", ("Page", "Section", "Before", "After", *day_heading), edited)
    _print_list(
        "Unread", ("Page", "Text", "Why"), ((str(u.place.page), u.text, u.reason) for u in document.unread)
    )


def print_specs(specs: Iterable[tuple[str, str | None, Mapping[str, str]]], list_day: date | None) -> None:
    """Table by table. The product list's rows are headed by its day."""
    for key, group in groupby(specs, lambda spec: spec[0]):
        rows = [{"product_id": product_id or "", **values} for _, product_id, values in group]
        table = ALL_TABLES[key]
        if table is PRODUCT_LIST:
            _print_wide_table(table, rows, f"Eurex's product list of {list_day}", MAIN_TERMS)
        elif table is CONTRACT_TERMS:
            _print_wide_table(table, rows, table.label, ("product_id", *_filled(table, rows)))
        else:
            cells = ([_cell(row, column) for column in table.columns] for row in rows)
            print_table(_headings(table), cells, table.label)
        say()


def _print_wide_table(
    table: Table, rows: Sequence[Mapping[str, str]], title: str, main: Sequence[str]
) -> None:
    """It has too many fields for a line. A few products stand side by side; of many, the main fields show."""
    if len(rows) <= _SIDE_BY_SIDE:
        cells = ([ALL_LABELS[field], *(row.get(field, "") for row in rows)] for field in _filled(table, rows))
        print_table(["ID", *(row["product_id"] for row in rows)], cells, title)
    else:
        headings = [_HEADINGS.get(field, ALL_LABELS[field].capitalize()) for field in main]
        print_table(headings, ([row.get(field, "") for field in main] for row in rows), title)


def _filled(table: Table, rows: Sequence[Mapping[str, str]]) -> list[str]:
    return [field for field in table.fields if any(field in row for row in rows)]


def _print_list(title: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    if listed := list(rows):
        say()
        print_table(headings, listed, title)


def _headings(table: Table) -> list[str]:
    return [_HEADINGS.get(c.field) or c.field.replace("_", " ").capitalize() for c in table.columns]


def _cell(values: Mapping[str, str | None], column: Column) -> str:
    main, companion = values.get(column.field) or "", values.get(column.companion or "")
    if not companion:
        return main
    if column.companion == f"{column.field}{SUMMER}":
        return f"{main} CET, {companion} CEST"
    return f"{main} (incl. W)" if column.companion == "weekly" else f"{main} ({companion})"


def _read_cell(row: Row, column: Column) -> Cell:
    fused = {field: " | ".join(halves) for field, halves in row.fused.items()}
    values = {"product_id": row.product_id, **row.values, **fused}
    text, fields = _cell(values, column), {column.field, column.companion}
    if fields & set(row.unclear):
        return f"{text}?", "bold magenta"
    if fields & row.before.keys():
        return f"{_cell(values | row.before, column) or 'none'} → {text or 'none'}", "bold yellow"
    return text, "bold magenta" if fields & fused.keys() else "strike" if row.mark == "removed" else ""

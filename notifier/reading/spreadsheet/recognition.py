"""Tells Eurex's product list and files of specs from documents."""

import re
from pathlib import PurePath

from notifier.errors import InputError
from notifier.reading.decode import decode_text
from notifier.reading.formats import is_office_container
from notifier.reading.office import office_format
from notifier.reading.spreadsheet.daily_list import is_list_heading
from notifier.reading.spreadsheet.delimited import find_header
from notifier.reading.spreadsheet.grid import IsHeading
from notifier.reading.spreadsheet.sheet import read_grids
from notifier.specs.values import squash

_LIST_NAME = re.compile(r"product[-_ ]?list.*\.(?:csv|xlsx)", re.IGNORECASE)
_HEAD = 65536


def is_product_list(data: bytes, name: str) -> bool:
    """Whether the file is Eurex's product list, by its headings.

    One that has lost them, because it is empty or an error page, is known by its name.
    """
    if _LIST_NAME.search(PurePath(name).name):
        return not _has(data, _heads_own_format)
    return _has(data, lambda cells: is_list_heading(cells, at_least=3))


def holds_specs(data: bytes) -> bool:
    return _has(data, lambda cells: _heads_own_format(cells) or "product_id" in map(str.casefold, cells))


def _heads_own_format(cells: list[str]) -> bool:
    keys = set(map(squash, cells))
    return "table" in keys and bool(keys & {"productid", "name"})


def _has(data: bytes, is_heading: IsHeading) -> bool:
    try:
        if is_office_container(data):
            return office_format(data) == "xlsx" and bool(read_grids(data, "", is_heading))
        text = decode_text(data, "")
    except InputError:
        text = data[:_HEAD].decode("utf-8-sig", "replace").replace("\0", "").replace("\r", "\n")
    return find_header(text, is_heading) is not None

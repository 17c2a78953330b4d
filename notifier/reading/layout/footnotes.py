"""Footnote signs that are typed in brackets, such as (1), and so look like part of a value."""

import re
from dataclasses import replace

from notifier.reading.layout.cells import values_of
from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import MarkedWording
from notifier.specs.tables import Column, Kind

_TYPED = r"\((?:\d\d?|[a-h]|\*+)\)|\[(?:\d\d?|[a-h])\]|(?<!\S)(?:\d|[a-h])\)"
_OPENING = re.compile(rf"({_TYPED}|\*+|[†‡]|⁽?[¹²³⁴⁵⁶⁷⁸⁹]⁾?)\s*\S")
_AT_END = re.compile(rf"(?<=\S)\s?({_TYPED})$")


def sign_of(paragraph: str) -> str | None:
    """The sign with which a footnote opens."""
    opening = _OPENING.match(paragraph)
    return opening[1] if opening else None


def drop_typed_signs(rows: list[PrintedRow], notes: dict[tuple[str, str], str]) -> None:
    """Takes the signs of footnotes off the ends of the rows' cells.

    `notes` has the footnotes under known tables, by table and sign.
    """
    signs = {sign.strip("()[]") for _, sign in notes if sign[-1] in ")]"}
    if not signs:
        return
    for row in rows:
        row.key = _without_sign(row.key_column, row.key, signs)
        row.cells = [(column, _without_sign(column, wording, signs)) for column, wording in row.cells]


def _without_sign(column: Column, wording: MarkedWording, signs: set[str]) -> MarkedWording:
    def bare(text: str) -> str:
        sign = _AT_END.search(text)
        if not sign or sign[1].strip("()[]") not in signs:
            return text
        is_size_for_long_terms = column.kind is Kind.BLOCK and values_of(column, text)
        return text if is_size_for_long_terms else text[: sign.start()]

    before, after = bare(wording.before), bare(wording.after)
    if (before, after) == (wording.before, wording.after):
        return wording
    return replace(wording, printed=bare(wording.printed), before=before, after=after, marked=before != after)

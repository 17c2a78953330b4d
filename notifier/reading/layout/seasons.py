"""Winter and summer hours that Annex C prints in two rows, put into one."""

import re
from dataclasses import replace

from notifier.reading.layout.field_sources import both_seasons
from notifier.reading.layout.printed_rows import PrintedRow
from notifier.reading.layout.redline import MarkedWording, spelled
from notifier.specs.hours import names_summer, without_seasons
from notifier.specs.tables import Kind

_ALONE = "This row holds summer hours, and no row with the winter ones is beside it."
_SIGN = re.compile(r"\*+|[†‡]|⁽?[¹²³⁴⁵⁶⁷⁸⁹]⁾?")
_HOURS = r"\d\d?[:.]\d\d(?: ?[–-] ?\d\d?[:.]\d\d)?"
_TWO_VALUES = re.compile(rf"({_HOURS}) ({_HOURS}) ?({_SIGN.pattern})")


def join_seasons(rows: list[PrintedRow], notes: dict[str, str]) -> list[PrintedRow]:
    """The rows, with each pair for winter and summer as one.

    `notes` has the footnotes by their signs. They may be all that tells which row is the summer's.
    """
    signs = {sign for sign, text in notes.items() if names_summer(text)}
    result: list[PrintedRow] = []
    for row in rows:
        if not row.table.has_seasons:
            result.append(row)
        elif result and (whole := _joined(result[-1], row, signs)):
            result[-1] = whole
        else:
            labelled = replace(row, cells=[(column, _labelled(each, signs)) for column, each in row.cells])
            if _is_summer(row, set()):
                labelled.doubts += (_ALONE,)
            result.append(labelled)
    return result


def _joined(upper: PrintedRow, lower: PrintedRow, signs: set[str]) -> PrintedRow | None:
    if upper.table is not lower.table or lower.key.printed not in ("", upper.key.printed):
        return None
    if _is_summer(upper, signs) == _is_summer(lower, signs) or [c for c, _ in upper.cells] != [
        c for c, _ in lower.cells
    ]:
        return None
    winter, summer = (lower, upper) if _is_summer(upper, signs) else (upper, lower)
    cells = []
    for (column, in_winter), (_, in_summer) in zip(winter.cells, summer.cells, strict=True):
        if column.kind is Kind.TEXT:
            name = in_winter if without_seasons(in_winter.printed) else in_summer
            cells.append(
                (
                    column,
                    replace(name, before=without_seasons(name.before), after=without_seasons(name.after)),
                )
            )
        else:
            # A cell that is merged over both rows holds one value for the whole year.
            cells.append(
                (column, in_winter if column in lower.from_above else both_seasons(in_winter, in_summer))
            )
    place = upper.place
    if place.box and lower.place.box and lower.place.page == place.page:
        place = replace(place, box=(*place.box[:3], lower.place.box[3]))
    # The ID of a summer row that is inserted or struck says nothing of the product.
    key = winter.key if winter.key.printed else summer.key
    text, doubts = (
        f"{upper.text} {lower.text}",
        tuple(doubt for doubt in (*upper.doubts, *lower.doubts) if doubt != _ALONE),
    )
    return replace(
        winter,
        place=place,
        text=text,
        key=key,
        cells=cells,
        doubts=doubts,
        merged=upper.merged + lower.merged,
    )


def _is_summer(row: PrintedRow, signs: set[str]) -> bool:
    if re.search(r"\b(?:CET|MEZ)\b|winter", row.text, re.IGNORECASE):
        return False
    hours = (each.after or each.before for column, each in row.cells if column.kind is not Kind.TEXT)
    if names_summer(row.text):
        # One cell can hold both seasons, with a label on the summer's alone.
        return not any(
            re.search(r"\d\W* \W*\d\d?[:.]\d\d.*[A-Z]", re.sub(r" ?[–-] ?", "-", spelled(text)))
            for text in hours
        )
    return not signs.isdisjoint(_SIGN.findall(row.text))


def _labelled(wording: MarkedWording, signs: set[str]) -> MarkedWording:
    """Of two values in a cell, the second has the sign of the footnote on summer time."""

    def label(text: str) -> str:
        two = _TWO_VALUES.fullmatch(spelled(text))
        return f"{two[1]} CET {two[2]} CEST" if two and two[3] in signs else text

    return replace(wording, before=label(wording.before), after=label(wording.after)) if signs else wording

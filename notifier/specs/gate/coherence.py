"""Whether a row hangs together, whatever is stored."""

import re
from collections.abc import Iterable, Iterator

from notifier.specs.gate.doubt import Doubt
from notifier.specs.gate.likeness import grade
from notifier.specs.gate.setting import Case
from notifier.specs.plausible import MARKETS, Rarity
from notifier.specs.tables import Kind
from notifier.specs.values import same_value
from notifier.specs.vocabulary.companies import glued_names, is_legal_form
from notifier.specs.wording import field_label

_MAY_BE_BLANK = (Kind.TEXT, Kind.PERIOD, Kind.TIME)
_CELLS_IN_NAME = re.compile(r"\b[A-Z]{2}[0-4]\d ([A-Z]{4})\b")
_FEWEST_PIECES = 4


def unreadable_cells(case: Case) -> Iterator[Doubt]:
    """What damaged a cell may have left its neighbour readable, and wrong."""
    unreadable = _unreadable(case)
    if len(unreadable) > 1:
        yield Doubt(
            f"Several cells cannot be read ({labels(unreadable)}), so the others are not sure either."
        )
    elif unreadable and (suspects := [f for f in _next_to(case, unreadable[0]) if _is_suspect(case, f)]):
        yield Doubt(
            f"The {field_label(unreadable[0])} cannot be read, and part of it may have run into the "
            f"{labels(suspects)}."
        )


def emptied_cells(case: Case) -> Iterator[Doubt]:
    """No share is without a size or a currency, so the value that replaces the struck one was missed.

    A block size can be dropped. What is struck is then the stored one.
    """
    row, stated = case.row, {"product_id", *case.row.values, *case.row.unclear, *case.row.fused}
    columns = (c for c in case.table.columns if c.kind not in _MAY_BE_BLANK and c.field not in stated)
    needed = (column.field for column in columns if not column.optional or column.field in case.mismatches)
    if emptied := [field for field in needed if field in row.before]:
        yield Doubt(f"The {labels(emptied)} is struck, and no new value was found.")


def broken_name(case: Case) -> Iterator[Doubt]:
    name, stored = case.new.get("name"), case.stored.get("name")
    if not name or not case.row.product_id or case.row.mark == "removed" or same_value("name", name, stored):
        return
    if (cells := _CELLS_IN_NAME.search(name)) and cells[1] in MARKETS:
        yield Doubt(f"The name “{name}” holds cells of a row.")
    elif _is_in_pieces(name):
        yield Doubt(f"The name “{name}” is in pieces.", "name", (stored, name) if stored else ())
    elif not case.row.marks_lost and (two := glued_names(name)) and not case.is_typed_over("name"):
        first, second = two[0]
        readings = (first, second) if same_value("name", second, stored) else (second, first)
        yield Doubt(f"The name “{name}” looks like two names.", "name", (*readings, name))


def labels(fields: Iterable[str]) -> str:
    return ", ".join(map(field_label, fields))


def _unreadable(case: Case) -> list[str]:
    row = case.row
    fields = [field for field in row.unclear if field != "product_id" and case.kind(field) is not Kind.TEXT]
    if row.marks_lost:
        # There an edited cell has several readings as a matter of course.
        fields = [
            f for f in fields if f not in row.values and f not in row.fused and not row.candidates.get(f)
        ]
    return list(dict.fromkeys(column.field for f in fields if (column := case.table.column_of(f))))


def _next_to(case: Case, field: str) -> list[str]:
    order = [column.field for column in case.table.columns]
    at = order.index(field)
    is_new = {*case.news, *(() if case.stored else ("product_id",))}
    return [other for other in order[max(at - 1, 0) : at + 2] if other in is_new]


def _is_suspect(case: Case, field: str) -> bool:
    if field == "product_id":
        return len(case.row.product_id or "") < 4
    return field in case.mismatches or grade(case.kind(field), case.news[field]) > Rarity.USUAL


def _is_in_pieces(name: str) -> bool:
    """As "T om T om" or "Gr ou pe Br uxe l le s", and unlike "Cia de Gas y Luz"."""
    words = [word for word in name.split() if word.isalpha() and not is_legal_form(word)]
    short = [word for word in words if len(word) < 3]
    return len(short) >= max(_FEWEST_PIECES, 0.7 * len(words)) and any(map(str.islower, short))

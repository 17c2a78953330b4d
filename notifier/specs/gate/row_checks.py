"""The checks that every row gets anew: of its name, of its ID, and of the separator in its size."""

import re
from collections.abc import Iterator

from notifier.specs.gate.case import Doubt, GatedRow, Values, grade, is_fragment, old_key
from notifier.specs.gate.decimal_mark import with_separator
from notifier.specs.plausible import MARKETS, Rarity, table_of_group
from notifier.specs.tables import Kind
from notifier.specs.values import family_members, same_value, squash
from notifier.specs.vocabulary.companies import glued_names, is_legal_form
from notifier.specs.wording import table_label

_CELLS_IN_NAME = re.compile(r"\b[A-Z]{2}[0-4]\d ([A-Z]{4})\b")
"""A group ID, and what may be a market after it."""
_FEWEST_PIECES = 4
_LOOK_ALIKE = str.maketrans("OIL", "011")
_SIZE = "contract_size"
_LEAP = 300
"""A factor that no share split explains, and a misread separator does."""


# The name


def broken_name(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a new name that holds other cells, is in pieces, or is two names."""
    row, name, stored = gated.row, gated.new.get("name"), gated.stored.get("name")
    if not row.product_id or row.mark == "removed":
        return
    if not name or same_value("name", name, stored):
        return
    if (cells := _CELLS_IN_NAME.search(name)) and cells[1] in MARKETS:
        yield Doubt(f"The name “{name}” holds cells of a row.")
    elif _is_in_pieces(name):
        yield Doubt(f"The name “{name}” is in pieces.", "name", (stored, name) if stored else ())
    elif not row.marks_lost and (pairs := glued_names(name)) and not gated.is_typed_over("name"):
        first, second = pairs[0]
        readings = (first, second) if same_value("name", second, stored) else (second, first)
        yield Doubt(f"The name “{name}” looks like two names.", "name", (*readings, name))


def _is_in_pieces(name: str) -> bool:
    """True for "T om T om" or "Gr ou pe Br uxe l le s", and not for "Cia de Gas y Luz"."""
    words = [word for word in name.split() if word.isalpha() and not is_legal_form(word)]
    short = [word for word in words if len(word) < 3]
    return len(short) >= max(_FEWEST_PIECES, 0.7 * len(words)) and any(map(str.islower, short))


# The ID


def wrong_product(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a row that may not be about the product that its ID names, for the first reason that applies."""
    if "product_id" in gated.row.unclear:
        checks = [_named_only]
    elif gated.row.product_id:
        checks = [_id_in_pieces, _anothers_row, _no_id, _wrong_table, _removes_nothing]
    else:
        checks = [_removes_nothing]
    for check in checks:
        if doubt := check(gated):
            yield doubt
            return


def _named_only(gated: GatedRow) -> Doubt | None:
    """Offers the stored IDs for a name. A balloon in the margin can show a deleted row by its name alone."""
    row, context, name = gated.row, gated.context, gated.row.values.get("name")
    if row.product_id is not None or row.candidates.get("product_id") or not name:
        return None
    keys = [key for key in context.named(row.table, name) if (row.table, key) not in context.printed]
    if not keys:
        return None
    return Doubt(f"No ID was read. The name is that of {' and '.join(keys)}.", "product_id", tuple(keys))


def _id_in_pieces(gated: GatedRow) -> Doubt | None:
    """Doubts IDs of one cell that make a usual ID together. A cell can list several, but "SC OI" is one."""
    row = gated.row
    if not any(other.place == row.place and other.text == row.text for other in gated.neighbours):
        return None
    pieces = [
        other.product_id or ""
        for other in gated.rows_within(3)
        if (other.place, other.text, other.mark) == (row.place, row.text, row.mark)
    ]
    whole = "".join(pieces)
    if len(set(pieces)) < 2 or grade(Kind.PRODUCT_ID, whole) is not Rarity.USUAL:
        return None
    reason = f"{' and '.join(pieces)} look like pieces of the ID {whole}."
    return Doubt(reason, "product_id", (whole, *pieces))


def _anothers_row(gated: GatedRow) -> Doubt | None:
    """Doubts an ID whose cells are those of a stored product that the document does not print."""
    row, context = gated.row, gated.context
    if row.mark == "added" or not context.known.specs.get(row.table):
        return None
    if "name" not in gated.old or (gated.stored and not gated.mismatches):
        return None
    printed_id = old_key(row)[1]
    is_unlike_its_own_spec = "name" in gated.mismatches and len(gated.mismatches) > 1
    for key in context.named(row.table, gated.old["name"]):
        namesake = context.stored((row.table, key)) or {}
        if (row.table, key) in context.printed or not _agrees(gated.old, namesake):
            continue
        if _resembles(printed_id, key) or is_unlike_its_own_spec:
            reason = f"The row is read as {printed_id}, but its cells are those of the stored {key}."
            if row.before.get("product_id"):
                return Doubt(reason)
            return Doubt(reason, "product_id", (key, printed_id))
    return None


def _agrees(printed: Values, stored: Values) -> bool:
    """Whether all fields that both have, but for the name, are the same."""
    shared = [field for field in printed if field in stored and field != "name"]
    return all(same_value(field, printed[field], stored[field]) for field in shared)


def _resembles(printed_id: str, stored_id: str) -> bool:
    """Whether one ID can be a misreading of the other, as SCO and SC0I are of SCOI."""
    # A weekly family is a product of its own beside the ID that it extends.
    if _is_family(printed_id) != _is_family(stored_id):
        return is_fragment(printed_id, stored_id) and printed_id[-1].isdigit()
    printed, stored = (squash(text).upper().translate(_LOOK_ALIKE) for text in (printed_id, stored_id))
    return printed == stored or is_fragment(printed, stored) or is_fragment(stored, printed)


def _is_family(product_id: str) -> bool:
    return len(family_members(product_id)) > 1


def _no_id(gated: GatedRow) -> Doubt | None:
    """Doubts an unknown ID that looks like another cell, or a part of one."""
    row, product_id = gated.row, gated.row.product_id or ""
    if gated.context.stored(row.key) is not None:
        return None
    is_another_cell = product_id in MARKETS or product_id == row.values.get("currency")
    is_rare = grade(Kind.PRODUCT_ID, product_id) > Rarity.ODD
    is_unheard_of = is_rare and (len(product_id) == 4 or _has_a_stored_id_at_one_end(gated, product_id))
    if is_another_cell or is_unheard_of:
        return Doubt(f"{product_id} does not look like a product ID.")
    if len(product_id) == 2 and row.table.endswith("_futures"):
        return Doubt(f"{product_id} is too short for the ID of a future.")
    return None


def _has_a_stored_id_at_one_end(gated: GatedRow, product_id: str) -> bool:
    ends = (end for cut in range(2, len(product_id)) for end in (product_id[:cut], product_id[-cut:]))
    return any(gated.context.stored((gated.row.table, end)) for end in ends)


def _wrong_table(gated: GatedRow) -> Doubt | None:
    """Doubts a row whose ID and group belong to another table. It was read under the heading before."""
    row = gated.row
    table = table_of_group(gated.new.get("group_id", ""))
    if gated.stored or row.table.startswith("option_"):
        return None
    if table is None or table == row.table or gated.context.stored((table, row.key[1])) is None:
        return None
    return Doubt(
        f"The row is read as one of “{table_label(row.table)}”, but {row.product_id} and its group ID "
        f"belong to “{table_label(table)}”."
    )


def _removes_nothing(gated: GatedRow) -> Doubt | None:
    """Doubts a struck row of a product that its table, although known whole, does not have."""
    row, context = gated.row, gated.context
    if row.mark != "removed" or row.table not in context.known.whole:
        return None
    if context.stored(row.key) is not None or row.key in context.introduced:
        return None
    product = row.product_id or f"“{row.values.get('name', row.text)}”"
    return Doubt(f"The row is struck, but “{table_label(row.table)}” is known whole and has no {product}.")


# The separator


def guessed_separator(gated: GatedRow) -> Iterator[Doubt]:
    """Doubts a new contract size that rests on a guess at its separator: 102,564 may be 102.564."""
    row, size, stored = gated.row, gated.new.get(_SIZE), gated.stored.get(_SIZE)
    if not size or row.mark == "removed" or size == stored:
        return
    factor = _factor(size, row.before.get(_SIZE) or stored)
    if printed := with_separator(row, size):
        is_rare = grade(Kind.SIZE, size) > Rarity.ODD or int(size) > 10_000
        leaps_up = factor is not None and factor >= _LEAP
        is_near_the_old_size = factor is not None and 0.5 < factor < 2
        if leaps_up or (is_rare and not is_near_the_old_size):
            decimal = printed.replace(",", ".").rstrip("0").rstrip(".")
            yield Doubt(f"The contract size {printed} may be {decimal} or {size}.", _SIZE, (decimal, size))
    elif factor and not row.marks_lost:
        leaps = not 1 / _LEAP < factor < _LEAP
        if leaps and grade(Kind.SIZE, size) > Rarity.USUAL:
            yield Doubt(f"The contract size {size} is too far from the old one to be taken on trust.", _SIZE)


def _factor(size: str, old: str | None) -> float | None:
    """How many times the old size the new one is. None if the old one is unknown."""
    try:
        return float(size) / float(old or "")
    except (ValueError, ZeroDivisionError):
        return None

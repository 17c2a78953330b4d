"""What the checks work with: a row with all that it is held against, and the doubts that they raise."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from notifier.specs.document import Document, Row, SpecKey, spec_key
from notifier.specs.plausible import Rarity, rarity
from notifier.specs.tables import TABLES, Kind
from notifier.specs.values import read_single, same_value, squash

Values = Mapping[str, str]

_NOTE_NUMBER = re.compile(r"\(?([1-9])\)? ?[A-ZÄÖÜ][a-zäöü]")


@dataclass(frozen=True)
class Known:
    """The specs just before a document takes effect, without what that document itself says."""

    specs: Mapping[str, Mapping[str, Mapping[str, str]]] = dataclasses.field(default_factory=dict)
    """The values of the listed products, by table and key."""
    whole: frozenset[str] = frozenset()
    """The tables of which every product is known."""


class GateContext:
    """What all rows of a document share. Each index is made when first needed."""

    def __init__(self, document: Document, known: Known) -> None:
        self.document, self.known = document, known

    def stored(self, key: SpecKey) -> Values | None:
        table, product = key
        return self.known.specs.get(table, {}).get(product)

    @cached_property
    def printed(self) -> set[SpecKey]:
        """The keys that the document prints, before or after its edits."""
        return {key for row in self.document.rows for key in (row.key, old_key(row))}

    @cached_property
    def introduced(self) -> set[SpecKey]:
        """The keys that the document adds, or gives to a product."""
        return {row.key for row in self.document.rows if row.mark == "added" or old_key(row) != row.key}

    @cached_property
    def columns(self) -> set[tuple[str, str]]:
        """The tables and fields that the document prints."""
        return {(row.table, field) for row in self.document.rows for field in row.values}

    @cached_property
    def note_numbers(self) -> set[str]:
        """The digits with which notes begin. Unless it is raised, such a sign runs into its value."""
        return {note[1] for clause in self.document.clauses if (note := _NOTE_NUMBER.match(clause.after))}

    def named(self, table: str, name: str) -> list[str]:
        """The keys of the stored products of that name."""
        return self._keys_by_name.get((table, squash(name)), [])

    @cached_property
    def _keys_by_name(self) -> dict[tuple[str, str], list[str]]:
        keys: dict[tuple[str, str], list[str]] = {}
        for table, specs in self.known.specs.items():
            for key, values in specs.items():
                if name := values.get("name"):
                    keys.setdefault((table, squash(name)), []).append(key)
        return keys


class GatedRow:
    """One row before the gate, with its stored spec."""

    def __init__(self, context: GateContext, index: int) -> None:
        self.context, self.index = context, index
        self.row = context.document.rows[index]
        self.table = TABLES[self.row.table]
        self.stored: Values = {}
        # An inserted row owes nothing to a product that had its ID before.
        if self.row.mark != "added":
            self.stored = context.stored(old_key(self.row)) or {}

    @property
    def repeats_store(self) -> bool:
        """Whether it only prints what is stored, as nearly all rows of an edition do."""
        return bool(self.stored) and self._is_plain and self.row.values.items() <= self.stored.items()

    @property
    def plain_cells(self) -> tuple[object, ...] | None:
        """All but its name, if the row is unmarked, clearly read and of an unknown product."""
        row = self.row
        if self.stored or row.before or not self._is_plain:
            return None
        cells = [(field, value) for field, value in row.values.items() if field != "name"]
        return row.table, row.marks_lost, *cells

    @property
    def _is_plain(self) -> bool:
        return not (self.row.mark or self.row.unclear or self.row.fused)

    @cached_property
    def new(self) -> dict[str, str]:
        """The values that the reader is sure of."""
        return {field: value for field, value in self.row.values.items() if field not in self.row.unclear}

    @cached_property
    def old(self) -> dict[str, str]:
        """The same before the edit: what the store should hold."""
        return {
            field: value for field, value in old_values(self.row).items() if field not in self.row.unclear
        }

    @cached_property
    def mismatches(self) -> dict[str, str]:
        """The old values that are not the stored ones."""
        return {
            field: value
            for field, value in self.old.items()
            if field in self.stored and not same_value(field, value, self.stored[field])
        }

    @cached_property
    def news(self) -> dict[str, str]:
        """The values, other than free text, that the row would put into the store."""
        if self.row.mark == "removed":
            return {}
        return {
            field: value
            for field, value in self.new.items()
            if value != self.stored.get(field) and self.kind(field) is not Kind.TEXT
        }

    @property
    def neighbours(self) -> list[Row]:
        """The rows of the same table above and below."""
        return [row for row in self.rows_within(1) if row is not self.row and row.table == self.row.table]

    def rows_within(self, distance: int) -> list[Row]:
        """The row itself, and so many of the document's rows on either side."""
        return self.context.document.rows[max(self.index - distance, 0) : self.index + distance + 1]

    def kind(self, field: str) -> Kind:
        column = self.table.column_of(field)
        return column.kind if column and field != "weekly" else Kind.TEXT

    def is_typed_over(self, field: str) -> bool:
        """Whether the old value is struck whole and the new one stands whole beside it."""
        old = squash(self.row.before.get(field) or "")
        new = squash(self.new.get(field) or "")
        if not old or not new:
            return False
        side_by_side = (old + new, new + old)
        if self.kind(field) is Kind.TEXT:
            return any(both in squash(self.row.text) for both in side_by_side)
        # Across cells, a neighbour could pass for the old value.
        return any(squash(word).startswith(side_by_side) for word in self.row.text.split())


def old_key(row: Row) -> SpecKey:
    """The key before the edit. It differs where the ID is edited, or a name that serves as one."""
    if row.product_id is None and (name := row.before.get("name")):
        return spec_key(row.table, None, name)
    return row.table, row.before.get("product_id") or row.key[1]


def old_values(row: Row) -> dict[str, str]:
    """The values before the edit, whether clearly read or not."""
    return {
        field: value for field, value in (row.values | row.before).items() if value and field != "product_id"
    }


@lru_cache(maxsize=4096)
def grade(kind: Kind, text: str) -> Rarity:
    """How rare a value is in its column. Text that is no canonical value of the kind is impossible."""
    # As a printed size, 102.564 would be taken for thousands.
    printed_as = Kind.TICK if kind is Kind.SIZE else kind
    return rarity(kind, text) if read_single(printed_as, text) == text else Rarity.IMPOSSIBLE


def is_fragment(part: str, whole: str) -> bool:
    """Whether dropping characters from `whole` leaves `part`."""
    rest = iter(whole)
    return 0 < len(part) < len(whole) and all(character in rest for character in part)


@dataclass(frozen=True)
class Doubt:
    """A reason why a row is no fact."""

    reason: str
    field: str | None = None
    readings: tuple[str, ...] = ()
    """What the field may hold, the likeliest first."""


def with_doubts(row: Row, doubts: Sequence[Doubt]) -> Row:
    """A copy of the row with the doubts and their readings. Of several about one field, the first counts."""
    row = replace(row, values=dict(row.values), candidates=dict(row.candidates), unclear=list(row.unclear))
    reasons, doubted_fields = list(row.doubts), set()
    for doubt in doubts:
        if doubt.field in doubted_fields:
            continue
        reasons.append(doubt.reason)
        if doubt.field:
            doubted_fields.add(doubt.field)
            _offer(row, doubt.field, doubt.readings)
    row.doubts = list(dict.fromkeys(reasons))
    return row


def _offer(row: Row, field: str, readings: tuple[str, ...]) -> None:
    """Makes a field unclear, with the likeliest reading as its value."""
    if not readings:
        return
    if field == "product_id":
        row.product_id = readings[0]
    else:
        row.values[field] = readings[0]
    row.candidates[field] = list(dict.fromkeys(readings))
    if field not in row.unclear:
        row.unclear.append(field)

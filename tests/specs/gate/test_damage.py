"""The gate apart from the readers: rightly read rows are damaged as readers damage them.

The oracle knows only the truth and the values that the simulated Eurex uses. Damage that ends in another of
those values looks just like an amendment, and no gate could doubt it. All other damage must be doubted.
"""

import random
from dataclasses import dataclass, replace
from itertools import pairwise

import pytest

from notifier.specs.document import Document, Place, Row
from notifier.specs.gate import screen
from notifier.specs.gate.case import Known
from notifier.specs.tables import TABLES
from notifier.specs.values import read_cell

BLOCKS = "1 5 10 15 20 25 30 35 40 50 75 100 125 150 175 200 250 300 350 400 500 750 1000 1500 2500 5000"
USED = {
    "cash_market": "XETR XPAR XSWX XLON XMIL XAMS",
    "contract_size": "1 10 50 100 500 1000 2500 5000",
    "max_term_months": "1 12 24 36 60",
    "max_term_years": "5 7",
    "tick_size": "0.0001 0.0005 0.001 0.005 0.01 0.05 0.1 0.25 0.5",
    "currency": "EUR CHF GBX SEK USD",
    "min_block_tes": BLOCKS,
    "min_block_enlight": BLOCKS,
}
USED = {field: values.split() for field, values in USED.items()}
GROUP_DIGITS = {"stock_futures": "0", "stock_options": "1", "dividend_futures": "2"}


@dataclass(frozen=True)
class Cell:
    struck: str = ""
    plain: str = ""
    inserted: str = ""

    @property
    def printed(self):
        return self.struck + self.plain + self.inserted

    def damaged(self, how):
        return Cell(*(how(text) if text else "" for text in (self.struck, self.plain, self.inserted)))


@dataclass
class Printed:
    table: str
    mark: str | None
    cells: dict[str, Cell]
    stored: dict[str, str]
    product_id: str

    @property
    def truth(self):
        return {field: cell.inserted or cell.plain for field, cell in self.cells.items()}


def some_row(rng):
    table = rng.choice(list(GROUP_DIGITS))
    product_id = "".join(rng.choices("BCDFGHKMNRTVW", k=3)) + "F"
    stored = {"name": f"{product_id.title()}mann AG", "group_id": f"DE{GROUP_DIGITS[table]}1"}
    stored |= {field: rng.choice(USED[field]) for field in TABLES[table].fields if field in USED}
    cells = {c.field: Cell(plain=stored.get(c.field, product_id)) for c in TABLES[table].columns}
    mark = rng.choice([None, "changed", "changed", "removed", "added"])
    if mark == "changed":
        field = rng.choice([field for field in cells if field in USED])
        cells[field] = Cell(stored[field], "", rng.choice([v for v in USED[field] if v != stored[field]]))
    return Printed(table, mark, cells, stored, product_id)


def read(printed, cells):
    """As a reader that trusts whatever parses."""
    text = " ".join(cell.printed for cell in cells.values())
    row = Row(printed.table, None, Place(1), text, {}, printed.mark if printed.mark != "changed" else None)
    for column in TABLES[printed.table].columns[:1] + TABLES[printed.table].columns[2:]:
        cell, field = cells[column.field], column.field
        old, new = (
            read_cell(column, text) for text in (cell.struck + cell.plain, cell.plain + cell.inserted)
        )
        row.values |= new or {}
        if (cell.plain or cell.inserted) and not new:
            row.unclear.append(field)
        if cell.struck or cell.inserted:
            row.mark, row.before[field] = "changed", old and old[field]
    ids = [
        one for one in cells["product_id"].printed.split() if read_cell(TABLES[printed.table].columns[1], one)
    ]
    return [replace(row, product_id=one) for one in ids]


def gate(printed, rows):
    sound = Row(printed.table, "OTHF", Place(1, lines=(9, 9)), "", dict(printed.stored, name="Other SE"))
    specs = {"OTHF": sound.values} | ({} if printed.mark == "added" else {printed.product_id: printed.stored})
    known = Known({printed.table: specs}, frozenset([printed.table]))
    return screen(Document("amendment", rows=[*rows, sound]), known).rows[:-1]


def marks_missed(rng, printed):
    return {field: Cell(plain=cell.printed) for field, cell in printed.cells.items()}


def strike_missed(rng, printed):
    return {f: Cell("", cell.struck + cell.plain, cell.inserted) for f, cell in printed.cells.items()}


def underline_missed(rng, printed):
    """The new value goes with the struck one."""
    return {f: Cell(c.struck + c.inserted) if c.struck else c for f, c in printed.cells.items()}


def two_rows_glued(rng, printed):
    return {
        f: c.damaged(lambda text, f=f: text + rng.choice(USED.get(f, [""]))) for f, c in printed.cells.items()
    }


def split(rng, printed):
    """The end of a cell lands in the next."""
    cells, fields = dict(printed.cells), list(printed.cells)
    left, right = rng.choice(list(pairwise(fields[1:])))
    if len(text := cells[left].plain) > 1 and cells[right].plain:
        cut = rng.randrange(1, len(text))
        cells[left], cells[right] = Cell(plain=text[:cut]), Cell(plain=text[cut:] + cells[right].plain)
    return cells


def id_split(rng, printed):
    return printed.cells | {"product_id": Cell(plain=f"{printed.product_id[:2]} {printed.product_id[2:]}")}


def shifted(rng, printed):
    """A column too few or too many moves all cells behind it."""
    fields, cells = list(printed.cells), list(printed.cells.values())
    at = rng.randrange(2, len(cells) - 1)
    moved = rng.choice([cells[:at] + cells[at + 1 :] + [Cell()], [*cells[:at], Cell(), *cells[at:-1]]])
    return dict(zip(fields, moved, strict=True))


def character_dropped(rng, printed):
    """From what the store has too. An inserted value has no such witness."""
    field = rng.choice([field for field, cell in printed.cells.items() if cell.plain and field != "name"])
    text = printed.cells[field].plain
    at = rng.randrange(len(text))
    return printed.cells | (
        {} if printed.mark == "added" else {field: Cell(plain=text[:at] + text[at + 1 :])}
    )


DAMAGE = [
    marks_missed,
    strike_missed,
    underline_missed,
    two_rows_glued,
    split,
    id_split,
    shifted,
    character_dropped,
]


def wrong_facts(printed, rows):
    """What is stated without doubt, is untrue, and is nothing that Eurex could have set."""
    for row in (row for row in rows if not row.doubts):
        if row.product_id != printed.product_id:
            yield "product_id", row.product_id
        for field, value in ({} if row.mark == "removed" else row.values).items():
            if (
                field not in row.unclear
                and value != printed.truth[field]
                and value not in USED.get(field, ())
            ):
                yield field, value
        yield from ((field, None) for field in row.before if field not in (*row.values, *row.unclear))


@pytest.mark.parametrize("damage", DAMAGE)
def test_no_damaged_number_or_id_comes_out_as_fact(damage):
    rng, harmful, leaks = random.Random(damage.__name__), 0, []
    for _ in range(500):
        printed = some_row(rng)
        rows = read(printed, damage(rng, printed))
        harmful += any(wrong_facts(printed, rows))
        leaks += [(rows[0].text, printed.mark, fact) for fact in wrong_facts(printed, gate(printed, rows))]
    assert harmful > 20
    assert leaks == []


def test_sound_rows_pass_also_after_a_missed_amendment():
    """Unless that leaves the stored value glued to another: 1500 beside a stored 1."""
    rng = random.Random(1)
    for _ in range(1000):
        printed = some_row(rng)
        field = rng.choice([field for field in printed.stored if field in USED])
        printed.stored[field] = stored = rng.choice(USED[field])
        rows = read(printed, printed.cells)
        others = (printed.truth[field].removeprefix(stored), printed.truth[field].removesuffix(stored))
        if not any(
            len(other) > 2 and other in USED[field] and other != printed.truth[field] for other in others
        ):
            assert gate(printed, rows) == rows

"""Generated tables, written out as different extractors would, and generated rubbish."""

import json
import textwrap
from itertools import zip_longest

from hypothesis import example, given
from hypothesis import strategies as st

from notifier.reading.text.reader import read_text
from notifier.specs.tables import TABLES, Kind
from tests.reading.text.pages import FUTURES, OPTIONS, facts

VALUES = {
    Kind.MARKET: ["XETR", "XSWX", "XLON", "XSTO", "XWAR"],
    Kind.CURRENCY: ["EUR", "CHF", "GBX", "SEK", "PLN"],
    Kind.SIZE: ["10", "50", "100", "500", "1000"],
    Kind.TICK: ["0.0001", "0.0005", "0.01", "0.25"],
    Kind.BLOCK: ["5", "10", "25", "50", "75", "100", "250", "1000", "2250"],
    Kind.MONTHS: ["12", "24", "60"],
    Kind.YEARS: ["5", "7"],
}
GROUPS = {
    "stock_futures": "SE01",
    "stock_options": "CH12",
    "dividend_futures": "GB21",
    "total_return_futures": "AX40",
    "stock_tracking_futures": "FR31",
}
NAMES = ["Alpha AG", "Bravo Kredit- und Handelsbank SE", "3M Co.", "Delta 24 Holding N.V.", "Total Group PLC"]


@st.composite
def tables(draw):
    table = TABLES[draw(st.sampled_from(sorted(GROUPS)))]
    rows = []
    for number, name in enumerate(sorted(draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4)))):
        row = {"name": name, "product_id": f"PR{number}X", "group_id": GROUPS[table.key]}
        for column in table.columns[3:]:
            pair = tuple(draw(st.permutations(VALUES[column.kind]))[:2])
            row[column.field] = pair if draw(st.integers(0, 5)) == 0 else pair[0]
        rows.append(row)
    return table, rows


def cell_after_cell(cells):
    return " ".join("\n".join(textwrap.wrap(cell, 20)) for cell in cells) + "\n"


def cell_to_a_line(cells):
    return "".join("\n".join(textwrap.wrap(cell, 20)) + "\n\n" for cell in cells)


def in_positions(cells):
    widths = [20] + [12] * (len(cells) - 1)
    lines = zip_longest(
        *(textwrap.wrap(cell, width) for cell, width in zip(cells, widths, strict=True)), fillvalue=""
    )
    return "\n".join(
        "".join(part.ljust(w + 3) for part, w in zip(line, widths, strict=True)).rstrip() for line in lines
    )


@given(tables(), st.sampled_from([cell_after_cell, cell_to_a_line, in_positions]), st.booleans())
def test_every_row_is_found_and_no_value_is_wrong_without_a_flag(drawn, write, has_heading):
    table, rows = drawn
    headings = [column.headings[0] for column in table.columns]
    printed = [headings] * has_heading + [["".join(cell) for cell in row.values()] for row in rows]
    document = read_text("\n".join(["[…]", *map(write, printed)]))
    assert [(row.table, row.product_id) for row in document.rows] == [
        (table.key, r["product_id"]) for r in rows
    ]
    for read, row in zip(document.rows, rows, strict=True):
        assert {*facts(read), *read.unclear} == {*row} - {"product_id"}
        assert facts(read).items() <= row.items()


PIECES = st.sampled_from(
    [
        *(
            FUTURES,
            OPTIONS,
            "Annex C",
            "Annex E",
            "1.3.5 Term",
            "[…]",
            "Alpha AG",
            "ALP",
            "ROG1/",
            "DE01",
            "DE12",
        ),
        *(
            "XETR",
            "EUR",
            "100",
            "5075",
            "0,01",
            "(250)",
            "(inkl.",
            "W)",
            "07:30-08:00",
            "22:10",
            "Time",
            "n/a",
        ),
        *("|", "-", "*", "?\ufffd", "\n", "\n", "\n\n", "\f", "    ", "ALP DE12 XETR 100 24 0,01 EUR 50"),
    ]
)


@given(st.lists(PIECES | st.text(max_size=4), max_size=40).map(" ".join), st.booleans())
@example("[…]\nA ALP DE12 XETR " + "9" * 5000 + " 24 0,01 EUR 50 50", False)
def test_any_text_gives_a_sound_document(text, scanned):
    document = read_text(text, scanned=scanned)
    json.dumps(document.to_json())
    for row in document.rows:
        assert not row.values.keys() & row.fused.keys()
        assert {*row.values, *row.fused} <= {*TABLES[row.table].fields}
        assert {*row.candidates} <= {*row.unclear}
        assert 1 <= row.place.page <= document.pages


@given(st.lists(PIECES.filter(lambda piece: piece.strip() and len(piece) < 12), max_size=9))
def test_a_line_with_a_group_and_a_market_is_never_dropped(rest):
    document = read_text(f"[…]\n{OPTIONS}\nAlpha AG QQQ DE12 XETR {' '.join(rest)}\n")
    kept = [*(row.text for row in document.rows), *(unread.text for unread in document.unread)]
    assert any("QQQ" in text for text in kept)

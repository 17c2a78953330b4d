"""Every marked character ends in a row's mark, a changed clause or an unread line, and in `edits`."""

from hypothesis import given
from hypothesis import strategies as st

from notifier.reading.read import read_document
from tests.support.pdfs import GAP, Grid, amendment, row, table

FIELDS = ["name", "product_id", "group_id", "contract_size", "tick_size", "currency", "Remarks"]
PARAGRAPHS = [
    "2.6.11 Price Gradations",
    "The tick of a stock option is EUR 0.01. " * 6,
    "** GBX: Pence Sterling",
]


def blocks(rules):
    rows = row("AFRG", Remarks="cash only"), GAP, "Swiss shares", row("ROG1/2/4/5", name="Roche Holding AG")
    other = Grid(["Index", "Product ID", "Value per point"], [["DAX", "FDAX", "EUR 25"]], rules=rules)
    return [table("stock_futures", *rows, fields=FIELDS, rules=rules), *PARAGRAPHS, other]


def slots(found):
    """Each list and index that holds printed text."""
    lists = [found] + [
        line for block in found if isinstance(block, Grid) for line in (block.headings, *block.rows)
    ]
    for line in lists:
        for index, text in enumerate(line):
            line[index] = text[0] if isinstance(text, tuple) else text
            if isinstance(line[index], str) and line[index] not in ("", GAP):
                yield line, index


def letters(text):
    return "".join(text.split())


def contains(outer, inner):
    return outer.page == inner.page and outer.box[1] <= (inner.box[1] + inner.box[3]) / 2 <= outer.box[3]


@given(st.sampled_from(["grid", "horizontal", "none"]), st.data())
def test_no_marked_character_is_lost(rules, data):
    found = blocks(rules)
    expected = []
    for line, index in data.draw(st.permutations(list(slots(found))))[:3]:
        text = line[index]
        start = data.draw(st.integers(0, len(text) - 1).filter(lambda at, text=text: text[at] != " "))
        end = data.draw(st.integers(start + 1, len(text)))
        opening, ending = data.draw(st.sampled_from([("[-", "-]"), ("{+", "+}")]))
        line[index] = f"{text[:start]}{opening}{text[start:end]}{ending}{text[end:]}"
        versions = letters(text), letters(text[:start] + text[end:])
        expected.append(versions if opening == "[-" else versions[::-1])

    document = read_document(amendment(*found), "test.pdf")

    assert sorted((letters(edit.before), letters(edit.after)) for edit in document.edits) == sorted(expected)
    reports = [each.place for each in document.rows if each.mark] + [each.place for each in document.unread]
    reports += [clause.place for clause in document.clauses if clause.before != clause.after]
    for edit in document.edits:
        assert any(contains(place, edit.place) for place in reports), edit

"""Line numbers, tables made of tabs or spaces, and names that a cell's edge cuts."""

import io

import pytest
from reportlab.pdfgen.canvas import Canvas

from notifier.reading.layout.cells import values_of
from notifier.reading.layout.redline import BREAK
from notifier.reading.read import read_document
from notifier.specs.tables import TABLES
from tests.support.word import paragraph, runs, word_file

TITLE = "Annex A in relation to Subsection 1.6 of the Contract Specifications"
HEADINGS = ["Futures on Shares of", "Product ID", "Group ID", "Cash Market ID", "Contract Size", "Currency"]
EDITED = ["Siemens AG", "SIEG", "DE01", "XETR", "[-100-]{+10+}", "EUR"]
PLAIN = ["Adidas AG", "ADSG", "DE01", "XETR", "100", "EUR"]


def tabbed(cells, tabs=1):
    return paragraph(("<w:r><w:tab/></w:r>" * tabs).join(map(runs, cells)))


@pytest.mark.parametrize("tabs", [1, 2])
def test_a_table_typed_with_tabs_is_read(tabs):
    found = read_document(word_file(TITLE, tabbed(HEADINGS), tabbed(EDITED, tabs), tabbed(PLAIN)), "a.docx")
    assert [(row.product_id, row.before, row.values["contract_size"]) for row in found.rows] == [
        ("SIEG", {"contract_size": "100"}, "10"),
        ("ADSG", {}, "100"),
    ]


def test_a_row_with_a_gap_is_reported_where_tabs_do_not_tell_its_columns():
    found = read_document(
        word_file(TITLE, tabbed(HEADINGS), tabbed(PLAIN, 2), tabbed(EDITED[:5], 2)), "a.docx"
    )
    assert ([row.product_id for row in found.rows], len(found.unread)) == (["ADSG"], 1)


def test_an_edited_row_typed_with_spaces_is_reported():
    found = read_document(word_file(TITLE, "    ".join(EDITED)), "a.docx")
    assert [unread.text for unread in found.unread] == ["Siemens AG SIEG DE01 XETR 10010 EUR"]


@pytest.mark.parametrize("step", [1, 5])
def test_line_numbers_are_no_part_of_a_row(step):
    data = io.BytesIO()
    canvas = Canvas(data, pagesize=(842, 595))
    for index, cells in enumerate([[TITLE], HEADINGS, PLAIN, ["BASF SE", "BASG", *PLAIN[2:]]]):
        canvas.drawRightString(45, 400 - 24 * index, str(step * (index + 1)))
        for column, text in enumerate(cells):
            canvas.drawString(60 + 130 * column, 400 - 24 * index, text)
    canvas.save()
    assert [row.text for row in read_document(data.getvalue(), "a.pdf").rows] == [
        "Adidas AG ADSG DE01 XETR 100 EUR",
        "BASF SE BASG DE01 XETR 100 EUR",
    ]


@pytest.mark.parametrize(
    ("cut", "whole"), [(f"Daimler A{BREAK}G", "Daimler AG"), (f"Volvo AB{BREAK}B", "Volvo AB B")]
)
def test_a_legal_form_that_is_cut_by_the_line_is_whole(cut, whole):
    assert values_of(TABLES["stock_futures"].column_of("name"), cut) == {"name": whole}

"""Chromium's print-to-PDF as a further producer."""

import pytest
from playwright.sync_api import sync_playwright

from notifier.reading.read import read_document
from tests.support.parts import program
from tests.support.pdfs import GAP, as_html, inserted, row, say, struck, table

STYLES = {
    "collapsed": "table {border-collapse: collapse} td, th {border: 1px solid; padding: 3pt}",
    "separate and tight": "td, th {border: 1px solid; padding: 0 1px; line-height: 1}",
    "horizontal": "table {border-collapse: collapse} td, th {border-bottom: 1px solid; padding: 1pt 5pt}",
    "shaded": "td, th {padding: 2pt 5pt; text-align: right} tr:nth-child(odd) {background: #eee}",
    "coloured": "td, th {border: 1px solid #999; font-family: serif} u {color: #05c} strike {color: #c00}",
}


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


def printed(browser, style, grid, prose):
    def cells(tag, texts):
        return "<tr>" + "".join(f"<{tag}>{as_html(say(text, 'both'))}</{tag}>" for text in texts)

    body = "".join(cells("td", texts) for texts in grid.rows)
    page = browser.new_page()
    page.set_content(
        f"<style>body, table {{font: 8pt sans-serif}} {style}</style>"
        f"<table><thead>{cells('th', grid.headings)}</thead>{body}</table><p>{as_html(prose)}"
        '<p>See <a href="https://example.org/">the product list</a>.'
    )
    return page.pdf(landscape=True, print_background=True, margin={"top": "1cm", "bottom": "1cm"})


@pytest.mark.parametrize("style", STYLES)
def test_a_printed_web_page_is_read_with_its_marks(browser, style):
    context = [row(f"P{number:03}", contract_size="100^1^") for number in range(60)]
    marked = (
        row("ADS", tick_size="0.0[-1-]{+5+}"),
        inserted(row("NEW", name="Jiggy pqy AG")),
        struck(row("OLD")),
    )
    grid = table("stock_options", *context, GAP, *marked)
    document = read_document(printed(browser, STYLES[style], grid, "Ticks [-go up-]{+vary+} daily."), "a.pdf")

    assert [(each.product_id, each.mark, each.before) for each in document.rows if each.mark] == [
        ("ADS", "changed", {"tick_size": "0.01"}),
        ("NEW", "added", {}),
        ("OLD", "removed", {}),
    ]
    assert [each.values["contract_size"] for each in document.rows] == ["100"] * 63
    changed = [(clause.before, clause.after) for clause in document.clauses if clause.before != clause.after]
    assert (changed, document.unread) == ([("Ticks go up daily.", "Ticks vary daily.")], [])

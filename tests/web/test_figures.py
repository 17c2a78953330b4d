from tests.support.desk import NEXT_YEAR
from tests.support.pdfs import amendment
from tests.web.support import serving


def test_a_product_without_a_spec_has_a_page_of_its_clauses(desk):
    text = "The minimum price change is [-0.5-]{+1+} index points for FESX."
    _, event, _ = desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=NEXT_YEAR))
    with serving(desk.context) as web:
        link = web.page("/products", q="fesx").select_one(".chips a")["href"]
        for page in (web.page(link), web.page("/", field="tick_size")):
            figure, wording = page.select(f"#{event.id} tr")
            assert [cell.text for cell in figure.select(".what, .old, .new")] == ["Tick size", "0.5", "1"]
            assert "The minimum price change is" in wording.text
        cells = web.page(f"/events/{event.id}").select(".compare td")
        assert [cell.text for cell in cells] == ["0.5", "1"]

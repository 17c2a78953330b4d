from tests.support.desk import NEXT_YEAR
from tests.support.pdfs import amendment
from tests.web.support import serving, texts


def test_a_product_that_only_a_clause_names_has_a_page_and_a_row_with_the_wording(desk):
    text = "The minimum price change is [-0.5-]{+1+} index points for FESX."
    change, clause, _ = desk.ingest(amendment("1.3.5 Price Gradations", text, as_of=NEXT_YEAR))
    with serving(desk.context) as web:
        figure, wording = web.page("/", field="tick_size").select(f"#{change.id} tr")
        assert texts(figure, ".what, .old, .new") == ["Tick size", "0.5", "1"]
        assert "The minimum price change is" in wording.text
        assert web.page("/products/FESX").select(f'a[href$="/events/{clause.id}"]')
        assert texts(web.page(f"/events/{clause.id}"), ".compare td") == ["0.5", "1"]

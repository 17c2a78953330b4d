"""The product list on the pages, in the API and in the metrics."""

from datetime import date

from tests.support.desk import Desk
from tests.support.lists import FILLERS, give, list_file, listed
from tests.support.pdfs import row

START, MON = date(2025, 1, 6), date(2025, 1, 13)
SHARE = "FR001400J770"


def test_the_list_its_verdicts_and_its_isins_show_everywhere(web_on_both):
    web, desk = web_on_both, Desk(web_on_both.context)
    before = desk.amend(row("AFRG", min_block_tes="[-50-]{+75+}"), on=MON)[0]
    give(web.context, listed("AFRG", underlying_isin=SHARE), on=START)
    assert "Announced" in web.page(f"/events/{before.id}").select_one(".facts-line").text

    moved = list_file([listed("AFRG", underlying_isin=SHARE, min_block_tes="75", currency="CHF"), *FILLERS])
    sent = web.api.post("/documents", files={"file": ("a.csv", moved)}, data={"effective_date": str(MON)})
    told, confirmation = sent.json()["events"]

    assert "Confirmed" in web.page(f"/events/{before.id}").select_one(".facts-line").text
    assert web.page(f"/events/{confirmation['id']}").select(f"a[href='/events/{before.id}']")
    assert "AFRG;FSTK" in web.page(f"/events/{told['id']}").select_one(".lines mark").text
    assert 'notifier_changes_witnessed{status="confirmed"} 1.0' in web.pages.get("/metrics").text
    for asked in ({"product": SHARE}, {"q": SHARE.lower()}):
        assert [event["id"] for event in web.events(**asked)] == [before.id, told["id"], confirmation["id"]]
    then = web.api.get(f"/specs/{SHARE}", params={"table": "product_list", "as_of": str(START)}).json()
    assert [spec["values"]["currency"] for spec in then["specs"]] == ["EUR"]
    assert web.page(f"/products/{SHARE}").h1.text == "AFRG AFRG AG"
    assert SHARE in web.page("/products/AFRG").text
    assert SHARE in web.page("/products", table="product_list").text


def test_a_product_is_headed_by_the_rule_books_name_and_else_by_the_lists(web):
    Desk(web.context).amend(row("AFRG", name="Air France-KLM", min_block_tes="[-50-]{+75+}"), on=START)
    give(web.context, listed("AFRG", name="FUT ON AIR FRANCE"), listed("FESX", name="FUT ON ESTX"), on=MON)
    assert web.page("/products/AFRG").h1.text == "AFRG Air France-KLM"
    assert web.page("/products/FESX").h1.text == "FESX FUT ON ESTX"

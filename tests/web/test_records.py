"""Records in the API, on a product's page and in the list of products."""

import csv
import io
from datetime import date

import pytest

from notifier.use_cases import products, reviews
from tests.ledger.papers import misread_amendment
from tests.support.desk import JAN_6, JAN_13, NEXT_YEAR, Desk, futures
from tests.support.lists import give, listed
from tests.support.pdfs import amendment, consolidated, inserted, row, struck
from tests.web.support import texts, words

SHARE = "FR001400J770"
RAISED = row("AFRG", min_block_tes="[-50-]{+75+}")
OPTION = listed("AFR", underlying_isin=SHARE, bloomberg_code="AFA Equity")


def stocked(web):
    desk = Desk(web.context)
    desk.edition(row("AFRG"), row("BAYF"), row("GONE"))
    give(web.context, listed("AFRG", underlying_isin=SHARE), OPTION, on=JAN_6)
    return desk


def ids(web, **asked):
    return [record["product_id"] for record in web.api.get("/products", params=asked).json()["products"]]


def term(page, label):
    [found] = [line for line in texts(page, "#terms tbody tr") if line.startswith(label)]
    return found


def test_the_api_pages_through_the_records_of_the_export(web_on_both):
    web = web_on_both
    desk = stocked(web)
    desk.amend(struck(row("GONE")), row("[-BAYF-]{+BAYG+}", name="BAYF AG"))
    desk.amend(inserted(row("NEWF")), row("[-AFRG-]{+AAAA+}", name="AFRG AG"), on=NEXT_YEAR)
    paged, asked = [], {"limit": 7}
    while True:
        answer = web.api.get("/products", params=asked).json()
        paged += answer["products"]
        if not answer["next"]:
            break
        asked["after"] = answer["next"]
    assert paged == [record.to_json() for record in products.records(web.context)]
    assert [record["product_id"] for record in paged if not record["listed"]] == ["GONE", "NEWF"]
    link = web.page("/products").select_one(".heading a.button")["href"]
    exported = csv.DictReader(io.StringIO(web.pages.get(link).text))
    assert [one["product_id"] for one in exported] == [record["product_id"] for record in paged]


def test_one_record_is_given_and_several_are_refused(web):
    stocked(web).amend(RAISED)
    then = web.api.get("/products/afrg", params={"as_of": str(JAN_6)}).json()
    assert (then["terms"]["min_block_tes"]["value"], then["pending"][0]["new"]) == ("50", "75")
    assert web.api.get("/products/AFA Equity").json()["product_id"] == "AFR"
    several = web.api.get(f"/products/{SHARE}")
    assert (several.status_code, "AFR, AFRG" in several.text) == (409, True)
    assert ids(web, q=SHARE) == texts(web.page(f"/products/{SHARE}"), ".grid .id") == ["AFR", "AFRG"]
    assert web.api.get("/products/NONE").status_code == 404


@pytest.mark.parametrize("wanted", ["afrh", "Air France SA"])
def test_a_pending_id_or_name_finds_its_product(web, wanted):
    stocked(web).amend(row("[-AFRG-]{+AFRH+}", name="[-AFRG AG-]{+Air France SA+}"), on=NEXT_YEAR)
    assert texts(web.page(f"/products/{wanted}"), "h1") == ["AFRG AFRG AG"]
    assert ids(web, q=wanted[:6]) == texts(web.page("/products", q=wanted[:6]), ".grid .id") == ["AFRG"]
    assert web.page("/", q=wanted).select(".chips a[href='/products/AFRG']")
    assert web.api.get(f"/specs/{wanted}").json()["specs"][0]["product_id"] == "AFRG"


def test_the_pages_show_an_announced_value_before_the_list_does(web):
    stocked(web).amend(RAISED, circular="003/25")
    shown = term(web.page("/products/AFRG"), "Minimum block trade size")
    assert shown == "Minimum block trade size 75 13 Jan 2025 Announced Circular 003/25 · Evidence"
    [line] = texts(web.page("/products", q="AFRG", table="product_list"), ".grid tr:has(.id)")
    assert " 75 " in line


def test_the_list_of_products_tells_a_future_from_an_option(web):
    Desk(web.context).edition(row("AFRG"))
    give(web.context, listed("AFR", product_type="STOCK OPTIONS"), on=JAN_6)
    assert texts(web.page("/products", q="afr"), "td.faint") == ["Stock options", "Single stock futures"]


def test_a_disputed_value_has_its_doubt_on_both_pages(web):
    stocked(web).amend(RAISED)
    give(web.context, listed("AFRG", underlying_isin=SHARE, min_block_tes="60"), OPTION, on=JAN_13)
    page = web.page("/products/AFRG")
    assert "shows another value" in term(page, "Minimum block trade size")
    assert len(page.select(".timeline .doubt")) == 2
    [line] = texts(web.page("/products", q="AFRG"), ".grid tr:has(.id)")
    assert ("shows another value" in line, line.endswith("75 Disputed")) == (True, True)


def test_an_undated_change_is_not_shown_as_todays(web):
    stocked(web).ingest(amendment(futures(RAISED), as_of=None))
    page = web.page("/products/AFRG")
    assert "Date unknown Undated" in term(page, "Minimum block trade size")
    assert texts(page, ".timeline b")[0] == "Date unknown"


def test_a_day_before_all_that_is_known_has_a_page_and_a_history(web):
    stocked(web)
    assert "Nothing is known" in words(web.page("/products/BAYF", as_of="2020-01-06").select_one("#listing"))
    assert len(web.api.get("/specs/BAYF/history", params={"as_of": "2020-01-06"}).json()["history"]) == 1


def test_a_product_that_one_list_lacks_stays_in_the_list_of_products(web):
    stocked(web)
    give(web.context, listed("AFRG", underlying_isin=SHARE), on=JAN_13)
    assert "AFR" in texts(web.page("/products"), ".grid .id")
    give(web.context, listed("AFRG", underlying_isin=SHARE), on=date(2025, 1, 14))
    assert "AFR" not in texts(web.page("/products"), ".grid .id")


def test_the_upload_of_a_first_edition_asks_for_a_new_export(web):
    files = (consolidated(futures(row("AFRG"))), amendment(futures(RAISED)))
    answers = [web.api.post("/documents", files={"file": ("a.pdf", data)}).json() for data in files]
    assert [answer.get("export_needed") for answer in answers] == [True, None]


def test_the_list_of_products_loses_a_doubt_as_soon_as_its_review_is_dismissed(web_on_both):
    web = web_on_both
    [review, _] = misread_amendment(stocked(web), RAISED)
    assert "may be 75" in web.page("/products").get_text()
    reviews.dismiss(web.context, review.id)
    assert "may be 75" not in web.page("/products").get_text()

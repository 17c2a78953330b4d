import io
from datetime import date

from PIL import Image

from notifier.ingest import ingest
from notifier.reading.isolation import crop_isolated
from notifier.specs.document import Place
from notifier.specs.origin import Origin
from notifier.store import documents
from notifier.web import display
from tests.reading.text.pages import FUTURES
from tests.support.desk import FILLERS, Desk, futures
from tests.support.events import SOURCE, changed, many, publish, review, with_summary
from tests.support.pdfs import amendment, consolidated, row
from tests.web.support import fill, parsed, texts, words

HOSTILE = "<script>alert(1)</script>\"'><img src=x>"


def crawl(web):
    """Every page that links lead to."""
    waiting, pages = ["/"], {}
    while waiting:
        path = waiting.pop()
        if path not in pages:
            answer = web.pages.get(path)
            assert answer.status_code == 200, path
            pages[path] = parsed(answer) if "text/html" in answer.headers["content-type"] else None
            waiting += (
                [link["href"].partition("#")[0] for link in pages[path].select("a[href^='/']")]
                if pages[path]
                else []
            )
    return {path: page for path, page in pages.items() if page}


def test_every_page_of_an_empty_service_says_what_is_missing(web):
    pages = crawl(web)
    for path in ("/", "/products", "/reviews", "/documents", "/subscriptions", "/deliveries", "/feeds"):
        assert pages[path].select(".empty h2"), path
    assert "Nothing is polling Eurex" in words(pages["/"])


def test_every_link_works_and_outside_text_stays_text(web):
    settled = fill(web.context, name="<script>alert(1)</script>").review
    source = SOURCE | {"title": HOSTILE, "name": HOSTILE, "url": "javascript:alert(1)", "circular_url": None}
    web.api.post("/subscriptions", json={"channel": "slack", "target": "#desk", "name": HOSTILE})
    web.api.post("/feeds", json={"name": HOSTILE})
    web.api.post(
        f"/reviews/{settled.id}/resolve", json={"values": {"min_block_tes": "75"}, "comment": HOSTILE}
    )
    doubt = review("AFRG", name=HOSTILE, text=HOSTILE, candidates={"name": [HOSTILE, "B"]}, source=source)
    publish(
        web.context, with_summary([changed(name=HOSTILE, new=HOSTILE, notes=[HOSTILE], source=source), doubt])
    )
    pages = crawl(web) | {"search": web.page("/", q=HOSTILE), "login": web.page("/login", next=HOSTILE)}
    pages["missing"] = parsed(web.pages.get("/products/<img src=x>"), 404)

    assert "<script>alert(1)</script>" in words(pages["/products/AFRG"].h1)
    assert HOSTILE in words(pages["/subscriptions"])
    for path, page in pages.items():
        assert not page.select("body script, img[src=x], a[href^=javascript]"), path
        assert all(tag["src"].startswith("/") for tag in page.select("[src]")), path


def test_changes_lead_with_what_is_coming_and_show_old_beside_new(web):
    fill(web.context)
    page = web.page("/")
    assert texts(page, ".upcoming h3") == [
        "Monday, 11 January 2027 in 21 days",
        "Monday, 1 February 2027 in 42 days",
    ]
    assert texts(page, ".upcoming .chips a")[0] == "GONE"
    assert "FILA" not in texts(page, ".upcoming .chips a")
    assert texts(page, "section.card h2 a") == [
        "Circular 106/26",
        "Circular 105/26",
        "Circular 105/26",
        "Circular 003/25",
    ]
    found = web.page("/", q="air", field="min_block_tes", table="", utm_source="mail")
    assert (texts(found, "td.old del"), texts(found, "td.new ins")) == (["50"], ["75"])


def test_paging_reaches_every_amendment_with_backfilled_history_last(web_on_both):
    web = web_on_both
    for number in range(24):
        publish(web.context, [changed(f"P{number}")], audience="log" if number % 2 else "live")
    seen, path = [], "/"
    while path:
        page = web.page(path)
        seen += texts(page, ".changes .id")
        path = (page.select_one("[rel=next]") or {}).get("href")
    assert seen == [f"P{number}" for number in (*range(22, -1, -2), *range(23, 0, -2))]


def test_the_link_of_a_summary_shows_its_amendment(web):
    *_, summary = publish(web.context, with_summary(many(2)))
    assert texts(web.page(f"/events/{summary}"), ".changes .id") == ["P000", "P001"]


def test_a_long_amendment_shows_its_most_severe_first_and_links_to_the_rest(web):
    publish(web.context, with_summary([*many(210), changed("LAST", "currency")]))
    page = web.page("/")
    assert texts(page, ".changes .id")[:2] == ["LAST", "P000"]
    assert texts(page, ".card footer") == ["Show all 211"]
    whole = web.page(page.select_one(".card footer a")["href"])
    rest = web.page(whole.select_one("[rel=next]")["href"])
    assert len(set(texts(whole, ".changes .id") + texts(rest, ".changes .id"))) == 211


def test_an_events_picture_is_the_crop_of_its_own_row(web_on_both):
    web = web_on_both
    event = fill(web.context).pending
    page, source = web.page(f"/events/{event.id}"), event.data.source
    picture = web.pages.get(page.select_one(".picture img")["src"]).content
    with web.context.database.read() as session:
        data = documents.get(session, source.document).content

    assert picture == crop_isolated(data, Place(source.page, source.box))
    image = Image.open(io.BytesIO(picture))
    assert image.width > 4 * image.height
    assert web.pages.get(page.select_one("a[href*='#page=']")["href"]).content == data


def test_a_texts_evidence_is_its_lines(web):
    text = "\r\n".join(
        ["[…]", FUTURES, *(f"Müller {one} AG {one} DE01 XETR 100 0.01 EUR" for one in ("AAAF", "BBBF"))]
    )
    events = ingest(web.context, text.encode("utf-16"), Origin("amendment.txt")).events
    rows = [event for event in events if event.type == "product.observed"]
    for event in (rows[0], rows[-1]):
        page = web.page(f"/events/{event.id}")
        assert event.data.product_id in " ".join(texts(page, ".lines mark"))
    assert web.api.get(f"/events/{event.id}/evidence.png").status_code == 404
    assert "Müller" in web.pages.get(f"/documents/{event.data.source.document}").text


def test_a_retracted_event_looks_retracted_and_is_no_longer_pending(web):
    event = fill(web.context).retracted
    page = web.page(f"/events/{event.id}")
    assert "no longer holds" in words(page.select_one(".notice.bad"))
    assert "The whole row" not in words(page)
    assert texts(web.page("/"), "tbody.retracted th") == ["FILA FILA AG Retracted Single stock futures"]
    assert "Pending" not in words(web.page("/products/FILA"))


def test_a_product_shows_its_spec_on_any_day_with_pending_changes_and_timeline(web_on_both):
    web = web_on_both
    stored = fill(web.context)
    today = web.page("/products/afrg")
    assert "Minimum block trade size 50 75 from 11 Jan 2027" in words(today.select_one("#terms"))
    links = [
        link["href"] for link in today.select("#pending a[href^='/events'], .timeline a[href^='/events']")
    ]
    assert links == [f"/events/{stored.pending.id}", f"/events/{stored.past.id}"]
    assert "1.6.4 Close of Trading" in words(today)
    assert "Contract size 100 " in words(web.page("/products/AFRG", as_of="2025-01-10").select_one("#terms"))
    assert "Delisted on 11 January 2027" in words(web.page("/products/GONE", as_of="2027-01-11"))


def test_a_product_with_an_open_review_says_that_its_spec_is_in_doubt(web):
    event = fill(web.context).review
    page = web.page("/products/GLUE")
    assert "20 not settled from 1 Feb 2027" in words(page.select_one("#terms"))
    assert page.select(f"#pending .doubt a[href='/events/{event.id}']")
    web.api.post(f"/reviews/{event.id}/dismiss")
    assert not web.page("/products/GLUE").select("#pending, .doubt")


def test_search_finds_products_also_while_they_are_not_listed(web):
    fill(web.context)
    assert texts(web.page("/products", q="rog2"), ".grid .id") == ["ROG1/2/4/5"]
    assert texts(web.page("/products", q="newf"), ".chips a") == ["NEWF NEWF AG, to be listed on 11 Jan 2027"]
    assert texts(web.page("/products", q="gone", as_of="2027-02-01"), ".chips a") == [
        "GONE GONE AG, delisted on 11 Jan 2027"
    ]


def test_a_typed_value_wins_over_a_ticked_one_and_a_bad_one_is_shown_again(web):
    event = fill(web.context).review
    form = {"action": "resolve", "chosen.min_block_tes": "75", "back": "event"}
    refused = parsed(web.pages.post(f"/reviews/{event.id}", data=form | {"typed.min_block_tes": "6o"}), 422)
    assert refused.select_one("[name='typed.min_block_tes']")["value"] == "6o"

    page = parsed(
        web.pages.post(
            f"/reviews/{event.id}", data=form | {"typed.min_block_tes": "60"}, follow_redirects=True
        )
    )
    assert texts(page, ".changes del, .changes ins") == ["20", "60"]
    assert web.pages.post(f"/reviews/{event.id}", data={"action": "dismiss"}).status_code == 409


def test_a_review_with_several_doubts_offers_no_one_click_answer(web):
    publish(
        web.context, [review("AFRG", candidates={"min_block_tes": ["50", "75"], "currency": ["EUR", "CHF"]})]
    )
    page = web.page("/reviews")
    assert not any(text.startswith("Use") for text in texts(page, "button"))
    assert len(page.select("[type=radio]")) == 4
    assert not page.select("[checked]")


def test_products_missing_from_an_edition_are_named_and_can_be_removed(web):
    desk = Desk(web.context)
    desk.edition(row("AFRG"), row("ADSG"), row("BASG"))
    desk.ingest(consolidated(futures(*FILLERS), as_of=date(2025, 3, 3)))
    page = web.page("/reviews")
    assert all(product in words(page.blockquote) for product in ("AFRG", "ADSG", "BASG"))
    web.pages.post(page.select_one("form:has([value=remove])")["action"], data={"action": "remove"})
    assert desk.value("AFRG") == "unlisted"


def test_an_upload_leads_to_its_changes_or_says_why_not(web):
    def upload(data):
        return web.pages.post(
            "/documents", files={"file": ("a.pdf", data)}, data={"effective_date": ""}, follow_redirects=True
        )

    data = amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")))
    assert texts(parsed(upload(data)), "del, ins") == ["50", "75"]
    assert "read before" in words(parsed(upload(data)).select_one(".notice"))
    assert texts(parsed(upload(b""), 422), "[role=alert]") == ["a.pdf: the file is empty"]


def test_wording_is_compared_in_whole_words_and_cut_between_them():
    both = display.compared("at least 500 lots", "at least 5000 lots")
    assert both.after == [("at least", False), ("5000", True), ("lots", False)]
    [(text, edited)] = display.compared(None, "12345 " * 100, brief=True).after
    assert edited
    assert set(text.split()) == {"12345", "…"}

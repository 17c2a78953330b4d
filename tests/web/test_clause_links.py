"""A clause and the product events of its figures are one line, one count and one mark."""

from notifier.delivery.publishing import append_and_queue
from notifier.ingest.publisher import new_ingestion
from notifier.specs.drafts import with_data
from notifier.specs.origin import Origin
from tests.ingest.test_postponements import FEBRUARY, accept
from tests.ingest.test_postponements import publish as publish_pdf
from tests.record.test_doubts import say
from tests.support.desk import NEXT_YEAR, Desk
from tests.support.events import figure_events, publish, retraction, with_summary
from tests.web.support import parsed, texts, words
from tests.web.test_done_marks import submit, waiting
from tests.web.test_feeds import dates, entries, lines, link


def test_a_product_has_one_line_with_the_wording_beneath_and_counts_once(web_on_both):
    web = web_on_both
    product, clause, summary = publish(web.context, with_summary(figure_events("FESX")))
    front = web.page("/")
    [only] = front.select("tbody")
    assert only["id"] == product and "The minimum price change is" in words(only)
    assert texts(front, ".upcoming .faint") == ["1 changed · 1 not handled"]
    assert texts(web.page(f"/events/{summary}"), "#handling b") == ["0 of 1 change handled"]
    assert "The minimum price change is" in words(web.page(f"/events/{product}").select_one(".sides"))
    assert web.page(f"/events/{clause}").select_one(f"#{product}")
    assert [row["id"] for row in web.page("/", type="clause.changed").select("tbody")] == [clause]

    made = link(web)
    [day], [entry] = dates(web, made), entries(web, made)
    assert day["summary"] == "Eurex: FESX: tick size 0.5 → 1 (Circular 105/26)"
    assert entry.title.endswith(": 1 changed") and len(lines(entry)) == 1
    assert len(dates(web, link(web, types=["clause.changed"]))) == 1


def test_the_clause_is_handled_when_all_its_products_are_and_its_mark_is_theirs(web_on_both):
    web = web_on_both
    first, second, clause = publish(web.context, figure_events("FESX", "FDAX"))
    browser = web.logged_in()
    submit(browser, parsed(browser.get("/amendments/1?product=FESX")).select_one("#handling form"))
    assert waiting(web) == [second, clause]
    web.api.put(f"/events/{second}/handled")
    assert waiting(web) == []
    web.api.delete(f"/events/{first}/handled")
    assert waiting(web) == [first, clause]
    web.api.put(f"/events/{clause}/handled")
    assert waiting(web) == []
    web.api.delete(f"/events/{clause}/handled")
    assert waiting(web) == [first, second, clause]


def test_a_clause_that_says_more_keeps_its_line_and_its_mark(web):
    product, clause = publish(web.context, figure_events("FESX", tail=", except in strategies"))
    web.api.put(f"/events/{product}/handled")
    assert (waiting(web), len(web.page("/").select("tbody"))) == ([clause], 2)


def test_both_are_taken_back_at_once(web):
    product, clause = told = figure_events("FESX")
    publish(web.context, told)
    web.api.put(f"/events/{product.id}/handled")
    of_clause = with_data(retraction(clause), product_events=[product.id])
    task, _ = publish(web.context, [retraction(product), of_clause])
    assert texts(web.page("/"), ".upcoming .faint") == ["1 to take back"]
    assert len(web.page("/", take_back="true").select("tbody")) == 1
    web.api.put(f"/events/{task}/handled")
    assert waiting(web) == []


def test_a_clauses_mark_holds_for_what_a_new_reading_makes_of_it(web_on_both):
    web, retold = web_on_both, []
    for product_id in ("FESX", "FDAX"):
        product, clause = figure_events(product_id)
        publish(web.context, [with_data(clause, product_events=[])])
        retold.append(with_data(product, told_by=[clause.id]))
    handled, open_ = (event.data.told_by[0] for event in retold)
    web.api.put(f"/events/{handled}/handled", json={"comment": "OPS-17"})
    reading = new_ingestion(web.context, "amendment", Origin("again.pdf", alert="never"), web.context.today())
    with web.context.database.write() as session:
        append_and_queue(web.context, session, reading, retold)

    assert (
        web.api.get(f"/events/{retold[0].id}/handled").json()["handled"][retold[0].id]["comment"] == "OPS-17"
    )
    assert waiting(web) == [open_, retold[1].id]
    assert texts(web.page("/"), ".upcoming .faint") == ["2 changed · 1 not handled"]
    web.api.put(f"/events/{retold[1].id}/handled")
    assert waiting(web) == []


def tick(desk, old, new, day, **origin):
    text = f"The minimum price change is [-{old}-]{{+{new}+}} index points for FESX and FDAX."
    return publish_pdf(desk, day, prose=("1.3.5 Price Gradations", text), **origin)


def test_the_figures_of_a_document_stay_one_task_through_a_postponement(web):
    desk = Desk(web.context)
    *_, summary = tick(desk, "0.5", "1", NEXT_YEAR, circular="105/26")
    assert texts(web.page("/"), ".upcoming .faint") == ["2 changed · 2 not handled"]
    web.api.put(f"/events/{summary.id}/handled")
    say(desk, FEBRUARY)
    accept(desk)
    front = web.page("/")
    assert texts(front, ".upcoming .faint") == ["2 to take back", "2 changed · 2 not handled"]
    assert texts(front, "tbody:not([id]) th a") == ["2 changes of circular 105/26"] * 2
    for change in web.events(type="product.changed", standing="true"):
        web.api.put(f"/events/{change['id']}/handled")
    assert waiting(web) == []


def test_proposed_figures_are_shown_with_their_wording_and_accepted_with_one_click(web):
    desk = Desk(web.context)
    tick(desk, "0.5", "1", NEXT_YEAR)
    clause, *_ = tick(desk, "0.25", "2", FEBRUARY)
    assert "is in review" in words(web.page("/").select_one(f"#{clause.id}"))
    browser = web.logged_in()
    [card] = parsed(browser.get("/reviews")).select("article")
    assert texts(card, ".figures tr")[1:] == ["FESX FDAX Tick size 0.25 2"]
    assert "The minimum price change is 2 index points" in words(card.select_one(".sides"))
    submit(browser, card.select_one("form:has([value=accept])"), action="accept")
    accepted = web.events(type="product.changed", effective_from=str(FEBRUARY))
    assert [event["data"]["changes"]["tick_size"]["new"] for event in accepted] == ["2", "2"]

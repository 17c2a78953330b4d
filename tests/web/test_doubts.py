"""Doubt stands wherever a change does: in tiles and rows, on its page, in the API and in both feeds."""

from datetime import date

import pytest

from notifier.ingest import withdraw
from notifier.specs.announcer import corrections
from notifier.specs.drafts import with_data
from notifier.specs.passing_notes import shown_since
from notifier.store.models.product_list import ListVerdict
from notifier.use_cases import reviews
from notifier.web.feeds import effective_dates
from tests.ingest.test_postponements import FEBRUARY, accept
from tests.ingest.test_postponements import publish as publish_pdf
from tests.record.test_doubts import POSTPONED, say
from tests.support.desk import NEXT_YEAR, Desk
from tests.support.events import changed, publish, retraction, review, with_summary
from tests.support.pdfs import row
from tests.web.support import texts, words
from tests.web.test_feeds import dates, entries, lines, link

IDS = [f"AA{letter}F" for letter in "ABCDEFGHIJKLMNOPQR"]


def tiles(web):
    return [(words(tile.h3.span), words(tile.p)) for tile in web.page("/").select(".upcoming")]


def announce(web):
    """More changes than the Changes page lists of one amendment."""
    desk = Desk(web.context)
    desk.edition(*map(row, IDS))
    rows = [row(product_id, min_block_tes="[-50-]{+75+}") for product_id in IDS]
    return desk, publish_pdf(desk, NEXT_YEAR, *rows, circular="105/26")


def test_a_tile_is_not_all_handled_while_a_review_of_its_day_is_open(web):
    change, question = publish(web.context, [changed(), review("BMW")])
    web.api.put(f"/events/{change}/handled")
    assert tiles(web) == [("in 21 days", "1 changed · 1 review open")]
    reviews.dismiss(web.context, question)
    assert tiles(web) == [("in 21 days", "1 changed · All handled")]


def test_today_has_a_tile_and_so_has_a_day_that_is_all_in_review(web_on_both):
    web, today = web_on_both, web_on_both.context.today()
    later = [changed(effective_date=date(2027, 3, day)) for day in (1, 2, 3)]
    publish(web.context, [changed(effective_date=today), review("BMW"), review("SAP"), *later])
    assert tiles(web)[:2] == [("today", "1 changed · 1 not handled"), ("in 21 days", "2 reviews open")]
    assert len(tiles(web)) == 4


def test_a_change_of_unknown_date_is_never_put_on_the_day_it_was_found(web):
    stand_in = {"undated": True, "effective_date": web.context.today()}
    change, _ = publish(web.context, [changed(**stand_in), review("BMW", **stand_in)])
    assert tiles(web) == []
    for page in (web.page("/"), web.page(f"/events/{change}")):
        shown = words(page.main)
        assert "Its date is unknown" in shown and "today" not in shown and "21 December" not in shown


def test_the_retraction_of_a_change_of_unknown_date_names_no_day():
    assert corrections.retraction(changed(undated=True), "Withdrawn.").details["undated"]


def test_a_proposed_postponement_shows_wherever_the_change_does_until_it_is_dismissed(web_on_both, clock):
    web = web_on_both
    desk, (change, *_, summary) = announce(web)
    web.api.put(f"/events/{summary.id}/handled")
    made = link(web)

    def places():
        january, [*_, entry], front = dates(web, made)[0], entries(web, made), web.page("/")
        shown = [
            words(front.select_one(".upcoming")),
            words(front.select_one(f"#{change.id}")),
            words(web.page(f"/events/{change.id}").main),
            str(web.api.get("/events").json()["doubts"].get(change.id)),
            january["description"],
            lines(entry)[0],
        ]
        headings = [
            "in doubt" in january["summary"],
            january["status"] == "TENTATIVE",
            "in doubt" in entry.title,
        ]
        warns = [*(POSTPONED in text for text in shown), *headings, "All handled" not in shown[0]]
        return warns, january["sequence"], entry.updated

    seen = [places()]
    clock.advance(hours=1)
    [question] = say(desk, FEBRUARY)
    seen.append(places())
    assert web.page(f"/events/{change.id}").select_one("#doubt a")["href"] == f"/events/{question.id}"
    clock.advance(hours=1)
    reviews.dismiss(web.context, question.id)
    seen.append(places())

    warnings, sequences, updates = zip(*seen, strict=True)
    assert [set(warns) for warns in warnings] == [{False}, {True}, {False}]
    assert sequences == (0, 1, 2) and updates[0] < updates[1] < updates[2]


@pytest.mark.parametrize(
    ("verdict", "doubt"), [("overdue", "not show it yet"), ("contradicted", "another value")]
)
def test_what_the_list_disputes_is_said_also_where_the_change_is_not_listed(web, monkeypatch, verdict, doubt):
    monkeypatch.setattr(effective_dates, "_LINES_IN_ALL", 0)
    _, disputed = publish(web.context, [changed(), changed("BMW")])
    with web.context.database.write() as session:
        session.add(ListVerdict(event=disputed, state=verdict, day=NEXT_YEAR, claims={}))
    [day] = dates(web, link(web))
    assert day["description"].startswith("2 changed\nIn doubt: ") and doubt in day["description"]
    assert [doubt in text for text in texts(web.page("/"), ".upcoming, tbody")] == [True, False, True]
    assert dates(web, link(web, products=["AFRG"]))[0]["status"] == "CONFIRMED"


def test_a_postponed_amendment_is_one_row_with_its_new_day(web_on_both):
    web = web_on_both
    desk, _ = announce(web)
    say(desk, FEBRUARY)
    accept(desk)
    moved, _, original = web.page("/").select("section.card")
    for block in (moved, original):
        [only] = block.select("tbody")
        assert "18 changes" in words(only) and "Postponed to 1 February 2027, from 11 January" in words(only)
    assert "Effective 1 February 2027" in words(moved.header)
    assert "Was announced for 11 January 2027" in words(original.header)

    whole = web.page(original.select_one("tbody a")["href"])
    assert len(whole.select("tbody")) == 18 and "No longer holds" not in whole.text
    assert texts(web.page("/", product="AAAF"), "tbody[id] .id") == ["AAAF", "AAAF"]
    titles = [entry.title for entry in entries(web, link(web))]
    assert titles[0].endswith("postponed to 1 February 2027, from 11 January 2027: 18 changed")
    assert not any("effective 11 January" in title for title in titles)

    say(desk, date(2027, 3, 1))
    assert "It may be postponed to 1 March 2027." in texts(web.page("/"), ".redated")[0]


def test_a_postponed_amendments_row_has_the_severity_of_its_most_severe_change(web):
    desk = Desk(web.context)
    desk.edition(row("AFRG"), row("BAYF"))
    rows = row("AFRG", min_block_tes="[-50-]{+75+}"), row("BAYF", contract_size="[-100-]{+10+}")
    publish_pdf(desk, NEXT_YEAR, *rows, circular="105/26")
    say(desk, FEBRUARY)
    accept(desk)
    assert texts(web.page("/"), ".redated .level") == ["High", "High"]


def test_no_entry_of_the_feed_is_titled_with_a_day_that_was_given_up(web):
    desk, (change, *_) = announce(web)
    made = link(web)

    def titles():
        return [entry.title for entry in entries(web, made) if "to review" not in entry.title]

    for day in (FEBRUARY, date(2027, 3, 1)):
        say(desk, day)
        accept(desk)
    assert "postponed to 1 March 2027, from 1 February 2027" in titles()[1]
    withdraw(web.context, change.data.source.document)
    assert ["no longer as announced" in title for title in titles()[:2]] == [True, True]
    assert not any("effective" in title for title in titles())


def test_the_calendar_has_no_note_that_may_have_become_false(web):
    publish(web.context, [changed(notes=[shown_since(date(2026, 12, 1)), "The marks are lost."])])
    description = dates(web, link(web))[0]["description"]
    assert "The marks are lost." in description and "has shown" not in description


def test_a_page_is_not_cut_between_a_retraction_and_its_correction(web):
    wrong = [changed(product_id) for product_id in IDS]
    right = [changed(product_id, new="80", correction="not 75") for product_id in IDS]
    publish(web.context, wrong)
    retractions = [
        with_data(retraction(old), replaced_by=new.id) for old, new in zip(wrong, right, strict=True)
    ]
    publish(web.context, with_summary([*retractions, *right]))
    block = web.page("/").select_one("section.card")
    assert ["Corrected" in text for text in texts(block, "tbody")] == [True] * 15
    assert words(block.footer) == "Show all 18"

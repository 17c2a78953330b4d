from datetime import date

import feedparser
from bs4 import BeautifulSoup
from icalendar import Calendar

from tests.support.events import changed, publish, retraction, with_summary
from tests.web.support import fill, texts


def link(web, **wanted):
    return web.api.post("/feeds", json={"name": "Desk", "filter": wanted}).raise_for_status().json()


def dates(web, made, **query):
    return Calendar.from_ical(web.stranger.get(made["calendar_url"], params=query).content).walk("VEVENT")


def entries(web, made, **query):
    feed = feedparser.parse(web.stranger.get(made["atom_url"], params=query).content)
    assert (feed.version, feed.bozo) == ("atom10", False)
    return feed.entries


def lines(entry):
    return texts(BeautifulSoup(entry.content[0].value, "lxml"), "li")


def test_the_calendar_has_an_all_day_entry_for_each_amendment(web_on_both):
    fill(web_on_both.context)
    january, february = dates(web_on_both, link(web_on_both))

    assert (january.start, january.end, february.start) == (
        date(2027, 1, 11),
        date(2027, 1, 12),
        date(2027, 2, 1),
    )
    assert "AFRG Air France-KLM: minimum block trade size 50 → 75" in january["description"].splitlines()
    assert "Circular 105/26" in january["summary"]
    assert "needs review" in february["summary"]
    assert web_on_both.pages.get(january["url"]).status_code == 200


def test_a_retraction_updates_the_calendar_in_place_and_is_marked_in_the_feed(web):
    made, wrong = link(web), changed("ADS", name="adidas AG")
    publish(web.context, with_summary([wrong, changed()]))
    [before], [first] = dates(web, made), entries(web, made)
    publish(web.context, [retraction(wrong)])
    [after], [correction, earlier] = dates(web, made), entries(web, made)

    assert after["uid"] == before["uid"]
    assert ("ADS" in before["description"], "ADS" in after["description"]) == (True, False)
    assert earlier.id == first.id != correction.id
    assert lines(earlier)[0] == "[RETRACTED] ADS adidas AG: minimum block trade size 50 → 75"


def test_a_links_filter_can_be_narrowed_in_the_address_but_not_widened(web_on_both):
    web = web_on_both
    publish(
        web.context,
        with_summary([changed(), changed("ADS", name="adidas AG"), changed("BMW", name="BMW AG")]),
    )
    made = link(web, products=["AFRG", "ADS"])

    def shown(**query):
        in_feed = [line.split()[0] for entry in entries(web, made, **query) for line in lines(entry)]
        in_calendar = [
            line.split()[0]
            for one in dates(web, made, **query)
            for line in one["description"].splitlines()[:-2]
        ]
        assert in_feed == in_calendar
        return in_feed

    assert (shown(), shown(product="ADS"), shown(product="BMW")) == (["AFRG", "ADS"], ["ADS"], [])


def test_backfilled_history_is_no_news_and_hidden_events_are_in_no_feed(web):
    publish(web.context, [changed()], audience="log")
    publish(web.context, [changed("ADS")], audience="hidden")
    made = link(web)
    assert entries(web, made) == []
    assert ["ADS" in one["description"] for one in dates(web, made)] == [False]


def test_a_name_stays_text(web):
    publish(web.context, [changed(name="<b>A</b> & B;\r\nEND:VEVENT\x0b")])
    made = link(web)
    [entry], [day] = entries(web, made), dates(web, made)
    assert lines(entry)[0].startswith("AFRG <b>A</b> & B; END:VEVENT")
    assert day["description"].startswith("AFRG <b>A</b> & B;  END:VEVENT")


def test_a_link_is_shown_once_and_can_be_revoked(web):
    made, other = link(web), link(web)
    assert "feed_" not in web.api.get("/feeds").text + web.pages.get("/feeds").text
    web.pages.post(f"/feeds/{made['id']}/revoke")
    assert [web.stranger.get(one["atom_url"]).status_code for one in (made, other)] == [404, 200]
    assert web.stranger.get(f"/feeds/{web.token('full')[1]}/changes.atom").status_code == 404

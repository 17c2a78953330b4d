from datetime import date
from itertools import pairwise

import feedparser
import pytest
from bs4 import BeautifulSoup
from icalendar import Calendar

from notifier.delivery.filters import Filter
from notifier.specs.drafts import with_data
from notifier.specs.wording import describe
from notifier.use_cases import reviews
from notifier.web.feeds import effective_dates
from tests.support.events import changed, many, product_event, publish, retraction, review, with_summary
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


def test_each_correction_advances_the_versions_even_within_a_second(web_on_both, clock):
    web = web_on_both
    made, wrong, doubt = link(web), changed("ADS", name="adidas AG"), review("BMW")

    def versions():
        [day], feed = dates(web, made), feedparser.parse(web.stranger.get(made["atom_url"]).content)
        assert feed.feed.updated == max(entry.updated for entry in feed.entries)
        return day["sequence"], day["dtstamp"].dt, feed.entries[-1].updated

    publish(web.context, with_summary([wrong, changed(), doubt]))
    seen = [versions()]
    publish(web.context, [retraction(wrong)])
    seen.append(versions())
    clock.advance(hours=1)
    assert versions() == seen[-1]
    reviews.dismiss(web.context, doubt.id, None)
    seen.append(versions())

    assert [one[0] for one in seen] == [0, 1, 2]
    assert all(earlier < later for times in zip(*seen, strict=True) for earlier, later in pairwise(times))
    assert seen[-1][1] == clock()


def test_a_stand_in_date_is_stated_nowhere(web):
    publish(web.context, with_summary([changed(undated=True)], undated=True))
    made = link(web)
    assert (dates(web, made), entries(web, made)[0].title) == ([], "Circular 105/26, date unknown: 1 changed")


def test_empty_feeds_are_valid_take_any_parameter_and_name_themselves(web):
    made = link(web)
    calendar = Calendar.from_ical(web.stranger.get(made["calendar_url"] + "?nocache=1").content)
    assert [(part.name, len(part.subcomponents)) for part in calendar.subcomponents] == [("VTIMEZONE", 1)]
    feed = feedparser.parse(web.stranger.get(own := made["atom_url"] + "?nocache=1").content).feed
    assert [one.href for one in feed.links if one.rel == "self"] == [own]
    assert feed.updated == web.context.clock().isoformat()


@pytest.mark.parametrize(
    "wanted",
    [
        {"products": ["ROG2"]},
        {"products": ["AFRG"], "groups": ["DE01"]},
        {"fields": ["contract_size"]},
        {"tables": ["stock_options"], "min_severity": "high"},
        {"types": ["product.added"]},
    ],
)
def test_a_feed_shows_what_a_subscriber_with_its_filter_would_get(web, wanted):
    events = [changed(), changed("ROG1/2/4/5"), changed("ADS", group="DE01"), review("BMW"), review()]
    events += [changed("SAP", "contract_size", table="stock_options"), product_event("product.added", "NEW")]
    publish(web.context, with_summary(events))
    made, expected = link(web, **wanted), sorted(map(describe, Filter(**wanted).select(events)))
    assert sorted(lines(entries(web, made)[0])) == expected
    assert sorted(dates(web, made)[0]["description"].splitlines()[:-2]) == expected


def test_what_is_not_listed_is_counted_and_the_nearest_dates_are_listed(web, monkeypatch):
    monkeypatch.setattr(effective_dates, "_LINES_IN_ALL", 200)
    publish(web.context, with_summary(many(3, effective_date=date(2027, 3, 1))))
    publish(web.context, with_summary(many(203)))
    made = link(web)
    near, far = dates(web, made)
    assert near["description"].splitlines()[200] == lines(entries(web, made)[0])[-1] == "… and 3 more."
    assert ("203 changed" in near["summary"], far["description"].splitlines()[0]) == (True, "3 changed")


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


def test_feeds_have_a_position_limit_only_if_their_filter_names_it(web):
    publish(web.context, [*many(250, table="product_list", field="position_limit"), changed()])
    for wanted, count in (({}, "1 changed"), ({"fields": ["position_limit"]}, "250 changed")):
        made = link(web, **wanted)
        [entry], [day] = entries(web, made), dates(web, made)
        assert count in entry.title
        assert ("AFRG" if not wanted else count) in day["summary"]


def test_a_filtered_feed_has_a_retraction_with_its_replacement(web):
    wrong, right = changed(new="57"), changed(correction="not minimum block trade size 50 → 57")
    publish(web.context, [wrong])
    publish(web.context, [with_data(retraction(wrong), replaced_by=right.id), right])
    [entry] = entries(web, link(web, min_severity="high"))
    assert "50 → 75" in lines(entry)[0]

"""From Eurex's list of notices to events, reminders and the calendar."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from notifier.delivery import reminders, subscriptions
from notifier.delivery.filters import Filter
from notifier.delivery.sender import deliver_due
from notifier.demo.server import Reply
from notifier.doctor.memory import PassingMemory
from notifier.doctor.sources import check_site
from notifier.eurex.corporate_actions.listing import number_of
from notifier.eurex.listing import Card
from notifier.settings.sources import SourceSettings
from notifier.sources import poll
from notifier.specs import wording
from notifier.use_cases import catalogue
from tests.support.desk import Desk
from tests.support.lists import give, listed
from tests.support.pdfs import document, row
from tests.support.receivers import SlackReceiver
from tests.support.site import running_site
from tests.support.speed import read_here
from tests.web.support import serving
from tests.web.test_feeds import dates, link

TODAY = date(2026, 12, 21)
SOON, PAST = TODAY + timedelta(days=9), TODAY - timedelta(days=9)
SHARE = "DE000ACME001"
RESULT = "<p>R-Factor: 0,5</p><p>Adjusted contract size ACMF 100.0000 --&gt; 200.0000</p>"


@pytest.fixture
def site():
    with running_site() as made:
        made.actions = []
        yield made


@pytest.fixture
def watching(sqlite_context, site):
    acme = {"underlying_isin": SHARE, "group_id": "DE01"}
    products = (listed("ACMF", name="FUT ON ACME AG", **acme), listed("ACM", name="OPT ON ACME", **acme))
    give(sqlite_context, *products, listed("OTHF", name="FUT ON OTHER"), on=PAST)
    sources = SourceSettings(rules=False, product_list=False)
    settings = sqlite_context.settings.model_copy(update={"eurex": site.settings(), "sources": sources})
    return replace(sqlite_context, settings=settings, reader=read_here)


@pytest.fixture
def look(watching, clock):
    def later(failures=0, **step):
        clock.advance(**step or {"minutes": 15})
        result = poll(watching)
        assert len(result.failures) == failures, result.failures
        return result.events

    return later


def test_the_first_look_tells_only_what_is_to_come_and_an_idle_poll_costs_one_request(site, look):
    past = site.announce("Acme AG: Stock Split", PAST)
    site.announce("Acme AG: Takeover", "to be announced")
    site.announce("Other SE: Special Dividend", SOON)
    assert sorted((event.data.name, event.data.undated) for event in look()) == [
        ("Acme AG", True),
        ("Other SE", False),
    ]
    site.requests.clear()
    assert (look(minutes=14), len(site.requests)) == ([], 1)
    past.html += RESULT
    site.announce("Late AG: Merger", PAST)
    assert [event.type for event in look()] == ["corporate_action.published", "corporate_action.updated"]


def test_a_result_is_an_update_and_wording_or_an_old_copy_is_not(site, look, watching):
    action = site.announce("Acme AG: Stock Split", SOON)
    [first] = look()
    assert wording.describe(first) == "Acme AG: split for ACM, ACMF (found by name)"
    action.title, action.html = f"{action.title} (updated)", f"{action.html}<p>See the company's site.</p>"
    assert look() == []
    before = action.html
    action.html += RESULT
    [update] = look()
    data = update.to_json()["data"]
    assert (data["updates"], data["updated"], data["r_factor"]) == (first.id, ["result"], "0.5")
    assert data["adjustments"] == [{"product_id": "ACMF", "version": None, "old": "100", "new": "200"}]
    assert "Adjusted contract size: ACMF 100 → 200." in wording.beneath(update)
    for action.html in (before, before + RESULT, before):
        assert look() == []
    assert catalogue.upcoming(watching) == [update]
    assert (catalogue.specs(watching, as_of=SOON, table="stock_futures"), "changes" in data) == ([], False)
    wanted = [{"products": "ACM"}, {"products": SHARE}, {"groups": "DE01"}, {"fields": "contract_size"}]
    assert all(Filter.of(**one, min_severity="high").matches(update) for one in wanted)
    assert not Filter.of(products="OTHF").matches(update)


def test_only_the_latest_date_is_recalled_and_to_be_announced_never(site, look, watching):
    moved, open_ = site.announce("Acme AG: Stock Split", SOON), site.announce("Other: Takeover", SOON)
    look()
    moved.released, open_.released = SOON + timedelta(days=1), "to be announced"
    assert [event.data.updated for event in look()] == [["date"], ["date"]]
    look(days=9)
    assert reminders.log_due(watching) == []
    look(days=1)
    [reminder] = reminders.log_due(watching)
    assert reminder.data.product_ids == ["ACM", "ACMF"]


def test_an_attachment_names_the_products_and_one_that_fails_holds_up_nothing(site, look):
    look()
    pdf = document("Corporate action information", f"Underlying ISIN: {SHARE}", header=False)
    site.announce("Renamed Holding: Rights Issue", SOON, files=[pdf])
    site.faults["/blob/"] = Reply(503)
    [first] = look(failures=1)
    assert "could not be read" in first.data.notes[-1]
    site.faults.clear()
    [update] = look(minutes=2)
    assert (update.data.product_ids, update.data.by_name) == (["ACM", "ACMF"], False)


def test_a_new_notice_is_found_deep_in_the_list_and_a_finished_one_is_left_alone(site, look, monkeypatch):
    monkeypatch.setattr("notifier.eurex.website.PAGE_SIZE", 2)
    for _ in range(12):
        site.announce("Old AG: Stock Split", date(2016, 1, 4))
    assert look() == []
    done = site.announce("Acme AG: Stock Split", TODAY, html=RESULT)
    assert [event.data.name for event in look()] == ["Acme AG"]
    look(days=8)
    site.requests.clear()
    look()
    assert (len(site.asked("3656!search")), site.asked(done.path)) == (4, [])


def test_the_doctor_reads_a_notice_and_warns_of_a_missing_list(site, watching):
    def findings():
        found = check_site(watching.settings, PassingMemory(), lambda _: None)
        return [(one.status, one.detail) for one in found if "orporate action" in one.check]

    site.announce("Acme AG: Stock Split", SOON, html=RESULT)
    assert findings()[1] == ("ok", "Acme AG: split; 30 December 2026; product IDs: 1; adjusted sizes: 1.")
    site.actions = None
    assert [status for status, _ in findings()] == ["warning"]
    assert poll(watching).failures == []


def test_pages_and_calendar_show_the_latest_state_and_no_date_that_is_to_be_announced(site, look, watching):
    action = site.announce("Acme AG: Stock Split", SOON - timedelta(days=1))
    site.announce("Other SE: Takeover", "to be announced")
    first = next(event for event in look() if not event.data.undated)
    action.released, action.html = SOON, RESULT
    [update] = look()
    with serving(watching) as web:
        assert [entry.start for entry in dates(web, link(web))] == [SOON]
        assert "ACMF: adjusted contract size" in web.page(f"/events/{update.id}").get_text()
        assert "Superseded on" in web.page(f"/events/{first.id}").get_text()
        assert "Adjusted contract size: ACMF 100 → 200." in web.page("/products/ACMF").get_text()
        assert web.page("/").get_text().count("Eurex gives the date as") == 1
        page, headers = web.api.get("/events").json(), web.api.get(f"/events/{first.id}").headers
        assert (page["retracted"], page["superseded"]) == ({}, {first.id: update.id})
        assert (headers.get("retracted-by"), headers["superseded-by"]) == (None, update.id)


def test_what_is_called_off_leaves_the_calendar_and_is_not_recalled(site, look, watching):
    action = site.announce("Acme AG: Stock Split", SOON)
    look()
    action.html = "<p>The split has been cancelled.</p>"
    [update] = look()
    assert wording.describe(update) == "Acme AG: split (called off) for ACM, ACMF (found by name)"
    with serving(watching) as web:
        assert (dates(web, link(web)), catalogue.upcoming(watching)) == ([], [])
        assert web.api.get("/events?handled=false").json()["events"] == []
    look(days=9, hours=1)
    assert reminders.log_due(watching) == []


def test_a_notice_that_keeps_failing_is_announced_by_its_title_and_is_no_review(site, look):
    look()
    action = site.announce("Acme AG: Stock Split", SOON, html=RESULT)
    site.faults[action.path] = Reply(404)
    [event] = [event for _ in range(5) for event in look(failures=1)]
    assert (event.type, event.data.undated) == ("corporate_action.published", True)
    assert (event.data.product_ids, look(hours=5)) == (["ACM", "ACMF"], [])
    site.faults.clear()
    assert [event.data.updated for event in look(hours=5)] == [["date", "result"]]


def test_the_first_look_tells_of_a_later_day_in_the_text_and_an_old_notice_once_it_is_edited(site, look):
    site.announce("Acme AG: Stock Split", PAST, html="<p>The ex-date is 15 February 2027.</p>")
    old = site.announce("Other SE: Takeover", TODAY - timedelta(days=500))
    assert [event.data.name for event in look()] == ["Acme AG"]
    old.released, old.html = TODAY - timedelta(days=1), "<p>All positions were closed out.</p>"
    assert [event.data.name for event in look()] == ["Other SE"]


def test_a_factor_that_only_an_attachment_gives_is_quoted(site, look):
    site.announce("Acme AG: Stock Split", SOON, files=[document("R-Factor: 0.5", header=False)])
    [event] = look()
    assert (event.data.r_factor, event.data.notes[-1]) == (None, "Eurex writes: “R-Factor: 0.5”")


@pytest.mark.parametrize("slug", ["Acme-Split-7", "Acme-Split-Update-2031--7/", "Acme-7?from=list"])
def test_a_notice_is_known_by_its_number(slug):
    assert number_of(Card(f"/notices/{slug}", "Acme: Split", SOON)) == "7"


def test_a_chat_hears_a_result_from_the_notice_and_not_again_from_list_or_annex(site, look, watching):
    acme = {"underlying_isin": SHARE, "group_id": "DE01"}
    others = (listed("ACM", name="OPT ON ACME", **acme), listed("OTHF", name="FUT ON OTHER"))
    standard = (
        "The standard contract size will change from 100 shares per contract to 200 shares per contract."
    )
    site.announce("Acme AG: Stock Split", TODAY).html += f"{RESULT}<p>{standard}</p>"
    with SlackReceiver() as slack:
        subscriptions.add(watching, "slack", slack.url)
        look()
        [move] = give(watching, listed("ACMF", name="FUT ON ACME AG", contract_size="200", **acme), *others)
        change, *_ = Desk(watching).amend(row("ACMF", contract_size="[-100-]{+200+}"), on=TODAY)
        deliver_due(watching)
    assert move.data.changes["contract_size"] == change.data.changes["contract_size"]
    [text] = slack.texts
    assert "ACMF 100 → 200" in text

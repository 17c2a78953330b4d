"""A handled change that no longer holds leaves something to do."""

from datetime import date

from notifier.ingest import withdraw
from tests.ingest.test_postponements import FEBRUARY, RAISED, accept
from tests.ingest.test_postponements import publish as publish_pdf
from tests.support.desk import NEXT_YEAR, Desk
from tests.support.events import changed, event, publish, retraction
from tests.support.pdfs import row
from tests.web.support import parsed, texts, words
from tests.web.test_done_marks import submit, waiting


def handled_amendment(web):
    """The desk, after AFRG's change for January was told and handled, and BAYF's only told."""
    desk = Desk(web.context)
    desk.edition(row("AFRG"), row("BAYF"))
    first, *_ = publish_pdf(desk, NEXT_YEAR, RAISED, row("BAYF", min_block_tes="[-50-]{+60+}"))
    web.api.put(f"/events/{first.id}/handled").raise_for_status()
    return desk, first


def test_a_withdrawn_change_that_was_handled_waits_until_it_is_taken_back(web_on_both):
    web = web_on_both
    desk, change = handled_amendment(web)
    withdraw(web.context, desk.last.sha256)
    [task] = web.events(handled="false")
    assert (task["type"], task["data"]["retracts"]) == ("event.retracted", change.id)
    assert web.events(take_back="true") == [task]
    assert web.api.get("/events").json()["take_back"] == [task["id"]]

    page = web.page("/")
    assert "1 handled change no longer holds" in words(page.select_one(".notice.bad"))
    assert texts(page, ".upcoming .faint") == ["1 to take back"]
    assert "Effective" not in " ".join(texts(page, "section.card > header"))

    browser = web.logged_in()
    submit(browser, parsed(browser.get("/")).select_one(f"#{change.id} form"), comment="Rolled back")
    assert waiting(web) == [] and not web.page("/").select(".upcoming, .notice.bad")
    for event_id in (change.id, task["id"]):
        assert "Taken back" in words(web.page(f"/events/{event_id}").select_one("#handling"))
    web.api.delete(f"/events/{task['id']}/handled")
    assert waiting(web) == [task["id"]]


def test_a_postponed_change_is_taken_back_for_its_old_day_and_one_mark_does_for_both(web_on_both):
    web = web_on_both
    desk, _ = handled_amendment(web)
    publish_pdf(desk, FEBRUARY, RAISED)
    taken_back, moved = accept(desk)
    assert texts(web.page("/"), ".upcoming .faint") == [
        "1 changed · 1 not handled · 1 to take back",
        "1 changed · 1 not handled",
    ]
    page = web.page(web.page(f"/events/{moved.id}").select(".crumbs a")[-1]["href"])
    assert texts(page, "#handling b") == ["0 of 1 change handled"]
    assert "The earlier version was handled" in words(page.select_one(f"#{moved.id}"))

    web.api.put(f"/events/{moved.id}/handled")
    assert not {taken_back.id, moved.id} & set(waiting(web))
    web.api.delete(f"/events/{moved.id}/handled")
    web.api.put(f"/events/{taken_back.id}/handled")
    assert {taken_back.id, moved.id} & set(waiting(web)) == {moved.id}


def test_a_retracted_change_keeps_its_mark_and_takes_no_new_one(web):
    wrong, right = changed(), changed(new="80")
    publish(web.context, [wrong])
    web.api.put(f"/events/{wrong.id}/handled")
    task, _ = publish(web.context, [retraction(wrong), right])
    assert web.api.put(f"/events/{wrong.id}/handled").status_code == 409
    assert waiting(web) == [task, right.id]


def test_a_corporate_action_that_is_called_off_is_taken_back_if_any_version_was_handled(web_on_both):
    web = web_on_both
    calls_off = []
    for is_handled in (True, False):
        first = event("corporate_action.published", name="Fraport", effective_date=date(2027, 1, 11))
        update = event("corporate_action.updated", name="Fraport", updates=first.id)
        publish(web.context, [first])
        if is_handled:
            web.api.put(f"/events/{first.id}/handled")
        publish(web.context, [update])
        calls_off += publish(
            web.context,
            [event("corporate_action.updated", name="Fraport", updates=update.id, called_off=True)],
        )
    assert waiting(web) == calls_off[:1]
    assert texts(web.page("/"), ".handling form button") == ["Mark taken back", "Undo"]
    assert [web.api.put(f"/events/{one}/handled").status_code for one in calls_off] == [200, 409]
    assert waiting(web) == []

from notifier.delivery.reminders import log_due
from notifier.store.backup import backup, restore
from tests.support.events import changed, publish, retraction, review, with_summary
from tests.web.support import parsed, texts


def amendment(web):
    """The IDs of two changes, a review and the summary."""
    return publish(web.context, with_summary([changed(), changed("ADS", "contract_size"), review("BMW")]))


def waiting(web):
    return [event["id"] for event in web.events(handled="false")]


def submit(browser, form, **fields):
    hidden = {one["name"]: one["value"] for one in form.select("[type=hidden]")}
    return browser.post(form["action"], data=hidden | fields)


def test_a_mark_has_the_tokens_name_the_time_and_a_comment_and_can_be_undone(web_on_both):
    web = web_on_both
    first, second, *_ = amendment(web)
    before, desk = web.events(), web.client(web.token("full")[1], "/api/v1")
    marks = {first: {"by": "Test", "at": "2026-12-21T09:00:00Z", "comment": "OPS-17"}}

    assert desk.put(f"/events/{first}/handled", json={"comment": "OPS-17"}).json() == {"handled": marks}
    assert web.api.get("/events").json()["handled"] == marks
    assert (waiting(web), web.events(handled="true"), web.events()) == ([second], before[:1], before)
    assert [desk.delete(f"/events/{first}/handled").status_code for _ in range(2)] == [204, 204]
    assert (waiting(web), desk.get(f"/events/{first}/handled").json()) == ([first, second], {"handled": {}})


def test_the_summary_marks_its_amendment_and_keeps_the_marks_that_it_finds(web_on_both):
    web = web_on_both
    (first, second, _, summary), others = amendment(web), amendment(web)
    web.api.put(f"/events/{first}/handled", json={"comment": "Draft"})
    web.api.put(f"/events/{first}/handled", json={"comment": "Mine"})
    marks = web.api.put(f"/events/{summary}/handled").json()["handled"]

    assert {key: mark["comment"] for key, mark in marks.items()} == {first: "Mine", second: None}
    assert waiting(web) == others[:2]
    web.api.delete(f"/events/{summary}/handled")
    assert len(waiting(web)) == 4


def test_only_a_change_that_holds_can_be_marked(web):
    wrong, doubt = changed(), review()
    publish(web.context, [wrong, doubt])
    [withdrawal] = publish(web.context, [retraction(wrong)])
    tried = [web.api.put(f"/events/{one}/handled") for one in (wrong.id, doubt.id, withdrawal, "evt_none")]
    assert [answer.status_code for answer in tried] == [409, 409, 409, 404]
    assert waiting(web) == []


def test_a_row_is_marked_where_it_stands_and_a_reader_only_sees_it(web):
    first, second, *_ = amendment(web)
    browser, reader = web.logged_in(), web.logged_in(web.token("read")[1])
    form = parsed(browser.get("/?table=stock_futures")).select_one(f"#{first} form")
    answer = submit(browser, form, comment="<b>OPS-17</b>")

    assert answer.headers["location"] == f"/?table=stock_futures#{first}"
    assert "1 not handled" in web.page("/").select_one(".upcoming").text
    assert [row["id"] for row in web.page("/", handled="false").select("tbody")] == [second]
    for path in ("/", "/amendments/1", f"/events/{first}"):
        page = parsed(reader.get(path))
        assert ("<b>OPS-17</b>" in page.text, page.select("main form[method=post]")) == (True, [])
    submit(browser, form, action="undo")
    assert waiting(web) == [first, second]


def test_an_amendments_page_marks_what_its_filters_show(web):
    first, _, _, summary = amendment(web)
    browser = web.logged_in()
    submit(browser, parsed(browser.get("/amendments/1?min_severity=high")).select_one("#handling form"))
    assert waiting(web) == [first]
    page = parsed(browser.get(f"/events/{summary}"))
    assert texts(page, "#handling b, #handling .primary") == [
        "1 of 2 changes handled",
        "Mark 1 more change handled",
    ]
    submit(browser, page.select_one("#handling form"))
    assert waiting(web) == []


def test_a_reminders_page_lists_its_changes_with_their_marks(web, clock):
    first, second, *_ = amendment(web)
    web.api.put(f"/events/{first}/handled")
    clock.advance(days=21)
    [reminder] = log_due(web.context)
    rows = web.page(f"/events/{reminder.id}").select("tbody[id]")
    assert {row["id"]: bool(row.select(".handling .good")) for row in rows} == {first: True, second: False}


def test_a_backup_keeps_the_marks(web_on_both, tmp_path):
    web = web_on_both
    first, second, *_ = amendment(web)
    web.api.put(f"/events/{first}/handled")
    backup(web.context.database, tmp_path / "copy.db")
    web.api.put(f"/events/{second}/handled")
    restore(tmp_path / "copy.db", web.context.database, replace=True)
    assert waiting(web) == [second]

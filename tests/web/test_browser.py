import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.desk import futures
from tests.support.events import changed, publish
from tests.support.parts import program
from tests.support.pdfs import amendment, row
from tests.support.receivers import WebhookReceiver
from tests.web.support import TOKEN, fill

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=QUIET) as made,
    ):
        expect.set_options(timeout=30_000)
        yield made


@pytest.fixture
def page(browser, web):
    """Afterwards it must have met no error, and asked no other host."""
    faults = []
    with browser.new_context(base_url=web.url) as context:
        made = context.new_page()
        made.on("pageerror", faults.append)
        made.on("console", lambda message: message.type == "error" and faults.append(message.text))
        made.on(
            "request",
            lambda request: request.url.startswith((web.url, "data:")) or faults.append(request.url),
        )
        yield made
    assert faults == []


def log_in(page):
    page.goto(f"/login#token={TOKEN}")
    expect(page.get_by_role("heading", level=1)).to_have_text("Changes")


def tab_to(page, text):
    for _ in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.innerText").startswith(text):
            assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "solid"
            return
    pytest.fail(f"The keyboard does not reach {text}.")


def test_from_logging_in_to_a_webhooks_test_event(page, web):
    fill(web.context)
    page.goto("/")
    page.get_by_label("Token").fill(TOKEN)
    page.get_by_role("button", name="Log in").click()

    page.get_by_role("link", name="Products").click()
    page.get_by_label("Search").fill("air france")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("link", name="AFRG").click()
    page.get_by_role("link", name="Evidence").first.click()
    picture = page.get_by_role("img", name="as printed on page 1")
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 1000
    expect(page.locator(".compare del")).to_have_css("text-decoration-line", "line-through")
    expect(page.locator(".compare ins")).to_have_css("text-decoration-line", "underline")

    page.get_by_role("link", name="Reviews 1").click()
    page.get_by_role("button", name="Use 75").click()
    expect(page.get_by_text("No open reviews")).to_be_visible()
    assert web.events()[-1]["data"]["changes"] == {"min_block_tes": {"old": "20", "new": "75"}}

    with WebhookReceiver() as receiver:
        page.get_by_role("link", name="Subscriptions").click()
        page.get_by_label("Target").fill(receiver.url)
        page.get_by_role("button", name="Add subscription").click()
        secret = page.get_by_label("Signing secret").input_value()
        page.get_by_role("button", name="Send test").click()
        expect(page.get_by_role("status")).to_have_text("The test message was accepted.")
        assert [event["type"] for event in receiver.events(secret)] == ["subscription.test"]
    assert secret not in page.content()


def test_a_review_is_settled_from_an_alerts_link_by_keyboard_alone(page, web):
    review = fill(web.context).review
    page.goto(f"/events/{review.id}")
    expect(page.get_by_label("Token")).to_be_focused()
    page.keyboard.type(f"{TOKEN}\n")
    page.wait_for_url(f"/events/{review.id}")
    for control in ("Skip to content", "Give values"):
        tab_to(page, control)
        page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type("60\n")
    expect(page.get_by_role("status")).to_have_text("The review is settled.")
    assert web.events()[-1]["data"]["changes"]["min_block_tes"]["new"] == "60"


def test_a_document_is_uploaded_and_a_removal_asks_first(page, web):
    web.api.post("/feeds", json={"name": "Desk"})
    log_in(page)
    page.goto("/documents")
    data = amendment(futures(row("AFRG", min_block_tes="[-50-]{+75+}")))
    page.get_by_label("File").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": data}
    )
    page.get_by_role("button", name="Upload").click()
    expect(page.locator("ins")).to_have_text("75")

    page.goto("/feeds")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Revoke").click()
    assert web.api.get("/feeds").json()["feeds"]
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("No feed links yet")).to_be_visible()


def test_every_page_fits_a_phone_and_labels_its_fields(page, web):
    web.api.post("/subscriptions", json={"channel": "slack", "target": "#desk", "name": "Desk"})
    stored = fill(web.context)
    [long] = publish(web.context, [changed(field="name", old="A" * 80, new="B" * 80, name="B" * 80)])
    page.set_viewport_size({"width": 360, "height": 700})
    log_in(page)
    lists = [link.get_attribute("href") for link in page.locator(".top nav a").all()]
    events = [f"/events/{one}" for one in (long, stored.clause.id)]
    for path in (*lists, *events, "/products/AFRG", "/amendments/3", "/subscriptions/Desk", "/deliveries/1"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path
        fields = page.locator("input:not([type=hidden]), select, textarea")
        assert fields.evaluate_all("all => all.every(one => one.labels.length || one.ariaLabel)"), path
